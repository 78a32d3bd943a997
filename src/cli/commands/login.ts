import { styleText } from "node:util";
import { renderUnicodeCompact } from "uqr";
import { CommandError, defineCommand } from "../command.ts";
import { call, readRemote, URL_FLAG } from "../remote/client.ts";
import { formatInstant } from "../terminal.ts";

/** Its blocks are the light parts, so it sets its own colours, or a light terminal would show its negative. */
const qrCode = (text: string): string =>
  renderUnicodeCompact(text, { border: 2 })
    .split("\n")
    .map((line) => styleText(["whiteBright", "bgBlack"], line, { stream: process.stderr }))
    .join("\n");

export const command = defineCommand({
  operands: [],
  flags: { url: URL_FLAG, write: { help: "Turn writing on, and have the link open the editor" } },
  example: "deckle login --write",
  async run(_, { url, write }) {
    const remote = readRemote(url);
    const { link, expiresAt } = await call<{ link: string; expiresAt: number }>(
      remote,
      "POST",
      `/login${write ? "?to=write" : ""}`,
    );
    const { href, searchParams } = new URL(link, remote.url);
    if (write && !searchParams.has("to")) throw new CommandError('this Worker has no editor yet. Run "deckle deploy"');
    const purpose = write ? "write from" : "see drafts and private pages in";
    console.error(qrCode(href));
    console.error(`Scan this, or open the link, before ${formatInstant(expiresAt)} to ${purpose} that browser:`);
    console.log(href);
  },
});
