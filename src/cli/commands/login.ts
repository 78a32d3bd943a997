import { defineCommand } from "../command.ts";
import { call, readRemote, URL_FLAG } from "../remote/client.ts";
import { formatInstant } from "../terminal.ts";

export const command = defineCommand({
  operands: [],
  flags: { url: URL_FLAG },
  example: "deckle login --url https://blog.example.com",
  async run(_, { url }) {
    const remote = readRemote(url);
    const { link, expiresAt } = await call<{ link: string; expiresAt: number }>(remote, "POST", "/login");
    console.error(`Open this link before ${formatInstant(expiresAt)} to see drafts and private pages in that browser:`);
    console.log(new URL(link, remote.url).href);
  },
});
