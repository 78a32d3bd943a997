import { applyHeaderRules, rulesOf } from "../../routing/rules/summary.ts";
import type { Release } from "../../storage/types.ts";
import { decodePath } from "../../support/percent-encoding.ts";

/** Adds what the site's `_headers` asks for. An answer that is private, or a failure, is left as it is. */
export function withSiteHeaders(response: Response, request: Request, release: Release | undefined): Response {
  const rules = rulesOf(release)?.headers;
  if (!rules?.length || !response.headers.get("cache-control")?.startsWith("public")) return response;
  const url = new URL(request.url);
  const path = decodePath(url.pathname);
  if (path === undefined || path.startsWith("/_deckle/")) return response;
  const copy = new Response(response.body, response);
  applyHeaderRules(rules, { url, path }, copy.headers);
  return copy;
}
