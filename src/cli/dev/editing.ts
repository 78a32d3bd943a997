import type { IncomingMessage, ServerResponse } from "node:http";
import { DISCOVERY } from "../../render/discovery.ts";
import { EDITOR_PATH } from "../../worker/auth/names.ts";

/* What `deckle dev` needs to know of the requests of the editor and of apps. */

const pathOf = (url = ""): string => URL.parse(url, "http://localhost")?.pathname ?? "";

export const isForEditor = ({ url }: IncomingMessage): boolean => /^\/_deckle\/(write|indieauth)\b/.test(pathOf(url));

/** Such as for the photo of a draft. */
export const isFromEditor = ({ headers }: IncomingMessage): boolean =>
  headers["sec-fetch-site"] === "same-origin" && pathOf(headers.referer) === EDITOR_PATH;

const CHANGES = [DISCOVERY.micropub, ...["save", "delete", "undelete"].map((name) => `${EDITOR_PATH}/api/${name}`)];

export const changesPosts = ({ method, url }: IncomingMessage): boolean =>
  method === "POST" && CHANGES.includes(pathOf(url));

/** Why a request must not reach the Worker. `failure` is why the folder could not be published. */
export function refusalOf(incoming: IncomingMessage, failure: string | undefined): string | undefined {
  if (pathOf(incoming.url) === `${EDITOR_PATH}/api/rollback`)
    return "under deckle dev the site is always what the folder holds, so undo the change there";
  if (failure && changesPosts(incoming))
    return `nothing was saved, since the folder has an error. Mend it, and try again:\n${failure}`;
  return undefined;
}

/** In the form of the Worker's own refusals, so that the editor shows it and keeps the text. */
export function refuse(outgoing: ServerResponse, reason: string): void {
  const body = JSON.stringify({ error: "invalid_request", error_description: reason });
  outgoing.writeHead(409, { "content-type": "application/json" }).end(body);
}
