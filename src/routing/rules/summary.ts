import type { Manifest } from "../../render/manifest.ts";
import type { Release } from "../../storage/types.ts";
import { type Asked, matchUrl, type UrlPattern } from "./pattern.ts";

/* The Worker's front path uses this, so it must import nothing of the engine. */

export interface HeaderRule {
  readonly pattern: UrlPattern;
  /** A null value removes the header. Names are in lower case. */
  readonly headers: readonly (readonly [name: string, value: string | null])[];
}

/** What a release's manifest says of `_redirects`, `_headers` and netlify.toml. */
export interface RuleSummary {
  readonly hasRedirects: boolean;
  /** Every URL that a redirect may take from a page matches one of these. */
  readonly forced: readonly UrlPattern[];
  readonly headers: readonly HeaderRule[];
}

export const rulesOf = (release: Release | undefined): RuleSummary | undefined =>
  (release?.site as Manifest | undefined)?.rules as RuleSummary | undefined;

export function mayBeForced(release: Release, address: string, path: string): boolean {
  const forced = rulesOf(release)?.forced;
  if (!forced?.length) return false;
  const asked = { url: new URL(address), path };
  return forced.some((pattern) => matchUrl(pattern, asked));
}

/** All rules that match apply. Two that set one header are joined with a comma. */
export function applyHeaderRules(rules: readonly HeaderRule[], asked: Asked, headers: Headers): void {
  const set = new Set<string>();
  for (const { pattern, headers: changes } of rules) {
    for (const [name, value] of matchUrl(pattern, asked) ? changes : []) {
      if (value === null || !set.has(name)) headers.delete(name);
      if (value !== null) headers.append(name, value);
      set.add(name);
    }
  }
}
