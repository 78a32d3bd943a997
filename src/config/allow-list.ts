import { compileRegexp } from "../go/regexp/regexp.ts";
import type { AllowList } from "./types.ts";

/** A list of exclusions alone lets everything else in. */
export function isAllowed(list: AllowList, name: string): boolean {
  if (list.length === 0 || list.includes("none")) return false;
  const exclusions = list.filter((pattern) => pattern.startsWith("! ")).map((pattern) => pattern.slice(2));
  const inclusions = list.filter((pattern) => !pattern.startsWith("! "));
  const matches = (pattern: string) => pattern.trim() !== "" && compileRegexp(pattern).test(name);
  return !exclusions.some(matches) && (inclusions.length === 0 || inclusions.some(matches));
}
