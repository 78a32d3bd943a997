import type { ListedPreview } from "../../publish/previews.ts";
import { defineCommand } from "../command.ts";
import { printable } from "../printable.ts";
import { call, JSON_FLAG, readRemote, URL_FLAG } from "../remote/client.ts";
import { describeRelease } from "../terminal.ts";

export const command = defineCommand({
  operands: [],
  flags: { url: URL_FLAG, remove: { value: "NAME", help: "End a preview now" }, json: JSON_FLAG },
  example: "deckle previews --remove new-theme",
  async run(_, { url, remove, json }) {
    const remote = readRemote(url);
    if (remove !== undefined) {
      const { branch } = await call<ListedPreview>(remote, "POST", "/previews/remove", { name: remove });
      console.log(`The preview "${remove}" has ended.${branch ? " The next push to its branch makes a new one." : ""}`);
      return;
    }
    const previews = await call<ListedPreview[]>(remote, "GET", "/previews");
    if (json) return console.log(JSON.stringify(previews, null, 2));
    if (previews.length === 0) console.log("There are no previews.");
    for (const { name, path, release } of previews) {
      console.log(`${printable(name)}  ${describeRelease(release)}\n  ${new URL(path, remote.url).href}`);
    }
  },
});
