import syntax from "refractor/diff";
import { patternsOf } from "../prism.ts";
import { scan } from "../rule.ts";

const prism = patternsOf(syntax);

export const diff = scan(
  [prism("deleted-sign"), "gd"],
  [prism("deleted-arrow"), "gd"],
  [prism("inserted-sign"), "gi"],
  [prism("inserted-arrow"), "gi"],
  [prism("diff"), "gs"],
  [/^@.*/m, "gu"],
  [/^(?:diff|[Ii]ndex|=).*/m, "gh"],
);
