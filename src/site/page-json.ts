import { lookupMember } from "../values/compare.ts";
import type { GoObject, Value } from "../values/value.ts";

const MEMBERS =
  "Date Lastmod PublishDate ExpiryDate BundleType Description Draft IsHome Keywords Kind Layout LinkTitle IsNode IsPage Path Slug Lang IsSection Section Sitemap Type Weight";

/** What `jsonify` writes for a page: its facts, but not its text or its neighbours. */
export function pageJson(page: GoObject): Value {
  return new Map(MEMBERS.split(" ").map((name) => [name, lookupMember(page, name) ?? null]));
}
