import type { Share } from "../../worker/auth/shares.ts";
import { CommandError, defineCommand } from "../command.ts";
import { call, type Remote, readRemote, URL_FLAG } from "../remote/client.ts";
import { formatInstant } from "../terminal.ts";

const SECONDS_IN: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, y: 31_536_000 };
const EXAMPLE = "deckle share /posts/my-draft/ --expires 2d";

function readSeconds(text: string): number {
  const [, amount, unit = ""] = /^(\d{1,9})([a-z])$/.exec(text) ?? [];
  const seconds = Number(amount) * (SECONDS_IN[unit] ?? 0);
  if (seconds > 0) return seconds;
  throw new CommandError(`"${text}" is not a length of time; write one like 30s, 15m, 12h, 7d, 4w or 1y`);
}

async function list(remote: Remote): Promise<void> {
  const { shares } = await call<{ shares: Share[] }>(remote, "GET", "/shares");
  if (shares.length === 0) console.log("No links are in force.");
  for (const { id, path, expiresAt } of shares) console.log(`${id}  until ${formatInstant(expiresAt)}  ${path}`);
}

export const command = defineCommand({
  operands: ["[PATH]"],
  flags: {
    url: URL_FLAG,
    expires: { value: "TIME", help: "How long the link works (default: 7d for a page, 10y for a feed)" },
    list: { help: "List the links in force" },
    revoke: { value: "ID", help: "End a link now" },
  },
  example: EXAMPLE,
  async run([path], flags) {
    if ([path, flags.list, flags.revoke].filter(Boolean).length !== 1) {
      throw new CommandError(`"deckle share" needs one of PATH, --list and --revoke. For example: ${EXAMPLE}`);
    }
    const remote = readRemote(flags.url);
    if (flags.list) return list(remote);
    if (flags.revoke) {
      await call(remote, "DELETE", `/shares/${encodeURIComponent(flags.revoke)}`);
      return console.log(`The link ${flags.revoke} no longer works.`);
    }
    const seconds = flags.expires === undefined ? undefined : readSeconds(flags.expires);
    const { id, link, expiresAt } = await call<Share & { link: string }>(remote, "POST", "/shares", { path, seconds });
    console.error(`This link works until ${formatInstant(expiresAt)}, or "deckle share --revoke ${id}":`);
    console.log(new URL(link, remote.url).href);
  },
});
