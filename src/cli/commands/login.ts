import { renderUnicodeCompact } from "uqr";
import { defineCommand } from "../command.ts";
import { call, readRemote, URL_FLAG } from "../remote/client.ts";
import { formatInstant } from "../terminal.ts";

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
    const { href } = new URL(link, remote.url);
    const purpose = write ? "write from" : "see drafts and private pages in";
    console.error(renderUnicodeCompact(href, { border: 2 }));
    console.error(`Scan this, or open the link, before ${formatInstant(expiresAt)} to ${purpose} that browser:`);
    console.log(href);
  },
});
