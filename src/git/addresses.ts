import { Buffer } from "node:buffer";
import { GitError } from "./error.ts";
import type { Credentials } from "./remote.ts";

/** The HTTP address of a repository. An SSH one is taken to have an HTTPS twin, as it has on every git host. */
function httpUrl(address: string, parent?: URL): URL | undefined {
  if (parent && /^\.\.?\//.test(address)) return new URL(address, `${parent.href}/`);
  if (/^https?:\/\//i.test(address)) return URL.parse(address) ?? undefined;
  const [, host, path] =
    /^(?:ssh|git):\/\/(?:[^@/]+@)?([^:/]+)(?::\d+)?\/(.+)/.exec(address) ??
    /^[^@/]+@([^:/]+):\/?(.+)/.exec(address) ??
    [];
  if (!host) return undefined;
  return URL.parse(`${parent?.hostname === host ? parent.origin : `https://${host}`}/${path}`) ?? undefined;
}

const plain = (url: URL): string => url.origin + url.pathname.replace(/\/$/, "");

/** The configured repository. A token may be `user:password`, for hosts that check the name. */
export function parseOrigin(address: string, token?: string): { url: string; credentials: Credentials | undefined } {
  const url = httpUrl(address.trim());
  if (!url) throw new GitError("DECKLE_GIT_URL is not a repository's address. Use its HTTPS clone address");
  const inUrl = [url.username, url.password].filter(Boolean).map(decodeURIComponent).join(":");
  const secret = token?.trim() || inUrl;
  const pair = secret.includes(":") ? secret : `x-access-token:${secret}`;
  const header = `Basic ${Buffer.from(pair).toString("base64")}`;
  return { url: plain(url), credentials: secret ? { origin: url.origin, header } : undefined };
}

/** The address that a `.gitmodules` file gives for a path. Undefined if it has none that HTTP can reach. */
export function submoduleUrl(gitmodules: string, path: string, parent: string): string | undefined {
  for (const section of gitmodules.split(/^[ \t]*\[/m)) {
    const setting = (name: string): string => {
      const value =
        new RegExp(String.raw`^[ \t]*${name}[ \t]*=[ \t]*("[^"\n]*"|[^#;\n]*)`, "im").exec(section)?.[1] ?? "";
      return value.trim().replaceAll('"', "");
    };
    if (setting("path").normalize("NFC").replace(/\/$/, "") !== path) continue;
    const url = httpUrl(setting("url"), new URL(parent));
    return url && plain(url);
  }
  return undefined;
}

export type GitAccess = { readonly [Name in `DECKLE_GIT_${"URL" | "TOKEN" | "REWRITE"}`]?: string | undefined };

/** As git's `insteadOf`: the longest FROM of some `FROM=TO` pairs that begins an address is replaced. */
function rewritten(address: string, rewrites = ""): string {
  const pairs = rewrites.split(/[\s,]+/).flatMap((pair) => {
    const [, from, to] = /^(.+?)=(.+)$/.exec(pair) ?? [];
    if (pair && !to)
      throw new GitError("DECKLE_GIT_REWRITE must be FROM=TO, or several such pairs with commas between");
    return from && to && address.startsWith(from) ? { from, to } : [];
  });
  const [best] = pairs.sort((a, b) => b.from.length - a.from.length);
  return best ? best.to + address.slice(best.from.length) : address;
}

/** Where a module's or submodule's address leads. A rewrite may hold a token; the site's own goes only to its host. */
export function locate(address: string, { DECKLE_GIT_URL: own, DECKLE_GIT_TOKEN, DECKLE_GIT_REWRITE }: GitAccess) {
  const { url, credentials } = parseOrigin(rewritten(address, DECKLE_GIT_REWRITE));
  return { url, credentials: credentials ?? (own ? parseOrigin(own, DECKLE_GIT_TOKEN).credentials : undefined) };
}
