import type { AppToken } from "../../write/tokens.ts";
import { CommandError, defineCommand, table } from "../command.ts";
import { printable } from "../printable.ts";
import { call, readRemote, URL_FLAG } from "../remote/client.ts";
import { formatInstant } from "../terminal.ts";

const EXAMPLE = 'deckle token "iA Writer" --scopes create,media';

export const command = defineCommand({
  operands: ["[NAME]"],
  flags: {
    url: URL_FLAG,
    scopes: { value: "LIST", help: "Some of create, update, delete, media and draft (default: the first four)" },
    list: { help: "List the tokens, and the apps that have signed in" },
    revoke: { value: "NAME", help: "End a token now, by its name or id" },
    off: { help: "Turn writing off, which ends every token and every sign-in to the editor" },
  },
  example: EXAMPLE,
  async run([name], { url, scopes = "create,update,delete,media", list, revoke, off }) {
    if ([name, list, revoke, off].filter(Boolean).length !== 1) {
      throw new CommandError(`"deckle token" needs one of NAME, --list, --revoke and --off. For example: ${EXAMPLE}`);
    }
    const remote = readRemote(url);
    if (list) {
      const tokens = await call<AppToken[]>(remote, "GET", "/tokens");
      const rows = tokens.map(
        ({ id, name, scopes, createdAt }) =>
          [id, `${formatInstant(createdAt)}  ${scopes}  ${printable(name)}`] as const,
      );
      console.log(rows.length > 0 ? table(rows) : "There are no tokens.");
    } else if (revoke) {
      await call(remote, "POST", "/tokens/revoke", { which: revoke });
      console.log(`The token "${revoke}" no longer works.`);
    } else if (off) {
      await call(remote, "DELETE", "/tokens");
      console.log("Writing is off.");
    } else {
      const { token } = await call<{ token: string }>(remote, "POST", "/tokens", {
        name,
        scopes: scopes.split(/[\s,]+/),
      });
      console.error(
        `Writing is on. Give the app ${new URL("/_deckle/micropub", remote.url)} and this token, which is not shown again:`,
      );
      console.log(token);
    }
  },
});
