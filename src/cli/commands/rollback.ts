import type { ReleaseSummary } from "../../storage/pointer.ts";
import { defineCommand } from "../command.ts";
import { call, readRemote, URL_FLAG } from "../remote/client.ts";
import { describeRelease } from "../terminal.ts";

export const command = defineCommand({
  operands: ["[ID]"],
  flags: { url: URL_FLAG },
  example: "deckle rollback --url https://blog.example.com",
  async run([id], { url }) {
    const release = await call<ReleaseSummary>(readRemote(url), "POST", "/rollback", { id });
    console.log(`Live: ${release.id}, ${describeRelease(release)}`);
  },
});
