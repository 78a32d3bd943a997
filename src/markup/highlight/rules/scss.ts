import { choose, language, type Mark, scan, steps, words } from "../rule.ts";
import { C_COMMENTS } from "./common.ts";
import { CSS_STRINGS, QUANTITIES } from "./css.ts";
import { SCSS_COLOURS, SCSS_VALUES } from "./css-words.ts";

const VARIABLES: readonly Mark[] = [
  [/\$[\w-]+/, "nv"],
  [/#\{|\}/, "si"],
];

const WORDS = words({ ni: SCSS_VALUES, no: SCSS_COLOURS, o: "-", ow: "and from in not or through" }, /.+/);

const VALUE = scan(
  ...VARIABLES,
  [/!(?:default|important)/, "k"],
  [/(?<![\w-])[\w-]+(?=\()/, "nf"],
  ...QUANTITIES,
  [/[a-z_-][\w-]*/i, steps("n", WORDS)],
  [/[()]/, "p"],
  [/\S/, "o"],
);

const SELECTOR = scan(
  ...VARIABLES,
  [/\.[\w-]*/, "nc"],
  [/#[\w-]+/, "nn"],
  [/::?[\w-]*/, "nd"],
  [/&/, "k"],
  [/[\w-]+/, "nt"],
  [/\S/, "o"],
);

const STATEMENT = scan(
  [/^(@include)\s+([\w-]+)(.*)/s, "k", "nd", VALUE],
  [/^(@(?:function|mixin))\s+([\w-]+)(.*)/s, "k", "nf", VALUE],
  [/^(@use)[\s"]*(?:(as) +([\w*-]+))?/, "k", "k", "nn"],
  [/^(@(?:each|else(?: if)?|for|if|return|while))(.*)/s, "k", VALUE],
  [/^(@[\w-]+)(.*)/s, "k", SELECTOR],
  [/^(\$?[\w-]+)\s*(:)(?!.*\{$)(.*)/s, choose("na", [/^\$/, "nv"]), "o", VALUE],
  [/.+/s, SELECTOR],
);

export const scss = language({
  comments: C_COMMENTS,
  strings: CSS_STRINGS,
  // A statement is given its opening brace, which tells `a:hover {` from a declaration.
  rest: [scan([/[;{}]/, "p"], [/(?=\S)(?:#\{[^{}]*\}|[^;{}])+\{?/, steps(STATEMENT, [/\{$/, "p"])])],
});
