import { JsonFields } from "../../go/values/json.ts";
import { lookupMember } from "../../go/values/member.ts";
import type { GoObject, Value } from "../../go/values/value.ts";

const MEMBERS = `Date Lastmod PublishDate ExpiryDate BundleType Description Draft IsHome Keywords Kind Layout LinkTitle
  IsBranch IsPage Path Slug IsSection Section Sitemap Type Weight ResourceType MediaType Permalink RelPermalink Name
  Title Params`;

/** What `jsonify` writes for a page: its facts, but not its text or its neighbours. */
export function pageJson(page: GoObject): Value {
  const read = (name: string) => {
    const value = lookupMember(page, name) ?? null;
    return Array.isArray(value) && value.length === 0 ? null : value;
  };
  return new JsonFields(MEMBERS.split(/\s+/).map((name) => [name, read(name)]));
}
