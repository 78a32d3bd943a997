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
