import type { Status } from "../../publish/status.ts";
import { defineCommand, table } from "../command.ts";
import { call, JSON_FLAG, readRemote, URL_FLAG } from "../remote/client.ts";
import { describeRelease, formatInstant, printHidden } from "../terminal.ts";

function print({ live, rolledBack, hidden, previews, failures, unfinished }: Status, url: string): void {
  console.log(live ? `Live: ${live.id}, ${describeRelease(live)}` : "Nothing has been published yet.");
  if (rolledBack) console.log("This is a rollback. The next publish or push replaces it.");
  if (unfinished) {
    const { startedAt, stage, share } = unfinished;
    console.log(`A publish that began at ${formatInstant(startedAt)} is ${stage}: ${Math.round(share * 100)}%`);
  }
  for (const { at, message, preview, commit, isRefresh } of failures) {
    const kind = isRefresh ? "Making pages from new remote data" : preview ? `The preview "${preview}"` : "A publish";
    const what = `${kind}${commit ? ` of ${commit.slice(0, 10)}` : ""}`;
    console.log(`${what} failed at ${formatInstant(at)}:\n  ${message}`);
  }
  if (previews.length > 0) {
    console.log(`Previews:\n${table(previews.map(({ name, path }) => [name, new URL(path, url).href]))}`);
  }
  printHidden(hidden);
}

export const command = defineCommand({
  operands: [],
  flags: { url: URL_FLAG, json: JSON_FLAG },
  example: "deckle status --url https://blog.example.com",
  async run(_, { url, json }) {
    const remote = readRemote(url);
    const status = await call<Status>(remote, "GET", "/status");
    if (json) console.log(JSON.stringify(status, null, 2));
    else print(status, remote.url);
  },
});
