import type { Pointer } from "../../storage/pointer.ts";
import { editorOriginOf } from "../auth/names.ts";
import type { Env } from "../services.ts";

/**
 * Where a site has a domain, the Worker's own address still serves its pages, and the owner reads drafts there. While
 * writing is on, their scripts must not share that origin with the editor. A preview needs no cookie, so its scripts
 * can run in a sandbox.
 */
export function withoutSiteScripts(response: Response, request: Request, env: Env, pointer?: Pointer): Response {
  if (!env.DECKLE_EDITOR_URL || (pointer && !pointer.writing)) return response;
  const { origin, pathname } = new URL(request.url);
  if (origin !== editorOriginOf(env) || /^\/_deckle\/(write|indieauth)(\/|$)/.test(pathname)) return response;
  const copy = new Response(response.body, response);
  const isPreview = pathname.startsWith("/_deckle/preview/");
  copy.headers.append(
    "content-security-policy",
    isPreview ? "sandbox allow-scripts allow-forms allow-popups" : "script-src 'none'",
  );
  return copy;
}
