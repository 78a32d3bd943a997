import { DISCOVERY } from "../../render/discovery.ts";
import { applyHeaderRules, rulesOf } from "../../routing/rules/summary.ts";
import type { Pointer } from "../../storage/pointer.ts";
import { decodePath } from "../../support/percent-encoding.ts";

/**
 * Adds what the site's `_headers` asks for, which a private answer or a failure never gets. While writing is on, it adds
 * the links by which apps find where to post.
 */
export function withSiteHeaders(response: Response, request: Request, pointer: Pointer | undefined): Response {
  const given = rulesOf(pointer?.live)?.headers;
  const rules = given?.length && response.headers.get("cache-control")?.startsWith("public") ? given : undefined;
  const isLinked =
    pointer?.writing && (response.status === 401 || response.headers.get("content-type")?.startsWith("text/html"));
  if (!rules && !isLinked) return response;
  const url = new URL(request.url);
  const path = decodePath(url.pathname);
  if (path === undefined || path.startsWith("/_deckle/")) return response;
  const copy = new Response(response.body, response);
  if (rules) applyHeaderRules(rules, { url, path }, copy.headers);
  if (isLinked) {
    for (const [rel, target] of Object.entries(DISCOVERY))
      copy.headers.append("link", `<${url.origin}${target}>; rel="${rel}"`);
  }
  return copy;
}
