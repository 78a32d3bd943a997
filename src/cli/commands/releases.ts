import type { ListedRelease } from "../../publish/history.ts";
import { defineCommand } from "../command.ts";
import { call, JSON_FLAG, readRemote, URL_FLAG } from "../remote/client.ts";
import { describeRelease } from "../terminal.ts";

export const command = defineCommand({
  operands: [],
  flags: { url: URL_FLAG, json: JSON_FLAG },
  example: "deckle releases --url https://blog.example.com",
  async run(_, { url, json }) {
    const releases = await call<ListedRelease[]>(readRemote(url), "GET", "/releases");
    if (json) return console.log(JSON.stringify(releases, null, 2));
    if (releases.length === 0) console.log("Nothing has been published yet.");
    for (const release of releases) {
      console.log(`${release.id}  ${describeRelease(release)}${release.live ? "  (live)" : ""}`);
    }
  },
});
