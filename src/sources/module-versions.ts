import compare from "semver/functions/compare.js";
import valid from "semver/functions/valid.js";

/* Go's versions and queries: https://go.dev/ref/mod#versions */

export const isVersion = (text: string): boolean => text.startsWith("v") && valid(text) !== null;
export const isHigher = (a: string, b: string): boolean => isVersion(a) && isVersion(b) && compare(a, b) > 0;

/** The start of the commit's id, if it is a pseudo-version. */
export const commitIn = (version: string): string | undefined =>
  /[-.]\d{14}-([\da-f]{12})(?:\+incompatible)?$/.exec(version)?.[1];

/** The "/v2" that ends a path, or "". */
export const majorSuffixOf = (path: string): string => /\/v(?:[2-9]|[1-9]\d+)$/.exec(path)?.[0] ?? "";

/** The tag that a query means: "latest", a prefix such as "v1.2", or a comparison such as "<v2". Releases come first. */
export function chooseTag(path: string, query: string, tags: readonly string[]): string | undefined {
  const major = majorSuffixOf(path).slice(1);
  const [, operator = "", bound = query] = /^([<>]=?)(v.+)$/.exec(query) ?? [];
  const whole = /^v\d+$/.test(bound) ? `${bound}.0.0` : /^v\d+\.\d+$/.test(bound) ? `${bound}.0` : bound;
  const fits = (tag: string): boolean => {
    if (query === "latest" || query === "upgrade") return major ? tag.startsWith(`${major}.`) : /^v[01]\./.test(tag);
    if (!operator) return tag === query || tag.startsWith(`${query}.`);
    return (
      (operator.includes("=") && tag === whole) ||
      (operator.startsWith("<") ? isHigher(whole, tag) : isHigher(tag, whole))
    );
  };
  const fitting = tags.filter((tag) => isVersion(tag) && fits(tag)).sort(compare);
  if (!operator.startsWith(">")) fitting.reverse();
  return fitting.find((tag) => !tag.includes("-")) ?? fitting[0];
}
