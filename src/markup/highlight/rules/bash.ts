import { type Mark, nested, type Rule, scan, steps } from "../rule.ts";
import { anyOf, HASH_COMMENT } from "./common.ts";

const VARIABLE: Mark = [/\$(?:[A-Za-z_]\w*|\d+|[!#$*?@-])/, "nv"];

/** What `${…}` holds. */
const PARAMETER = scan(
  [/\$\{#?|\}/, "si"],
  [/:-/, "k"],
  VARIABLE,
  [/"[^"]*"/, nested(() => bash)],
  [/\w+/, "nv"],
  [/:?[^}"'$:]+|\S/, "p"],
);
const BRACED: Mark = [/(\$\{#?)((?:[^{}]|\{[^{}]*\})*)(\})/, "si", PARAMETER, "si"];

/** What `$((…))` holds. */
const ARITHMETIC = steps(
  "",
  scan(BRACED, VARIABLE, [/\b[A-Za-z_]\w*(?==)/, "nv"], [/\d+/, "m"], [/[-%&()*+/=[\]^|]/, "o"]),
);

const EXPANSIONS: readonly Mark[] = [
  [/(\$\(\()((?:[^()]|\([^()]*\))*)(\)\))/, "k", ARITHMETIC, "k"],
  [/(\$\()((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)(\)|$)/, "k", nested(() => bash), "k"],
  BRACED,
  VARIABLE,
];

/** An expansion may hold quotation marks of its own. */
const DOUBLE_QUOTED = /\$?"(?:\$\((?:[^()]|\([^()]*\))*\)|\$\{[^{}]*\}|\\[\s\S]|[^"])*"?/;

const KEYWORDS = "case continue do done elif else esac fi for function if return select then until while";
const BUILT_IN = `alias bg bind break builtin caller cd command compgen complete declare dirs disown echo enable eval
  exec exit export false fc fg getopts hash help history jobs kill let local logout popd printf pushd pwd read readonly
  set shift shopt source suspend test time times trap true type typeset ulimit umask unalias unset wait`;

/** Prism's grammar knows commands and their options, and Hugo knows only words, so nothing of it is used. */
export const bash: Rule = scan(
  [/^#!.*/, "cp"],
  HASH_COMMENT,
  [/\\[\s\S]/, "se"],
  [/\$'(?:[^'\\]|\\[\s\S])*'?|'[^']*'/, "s1"],
  [/'/, "err"],
  [DOUBLE_QUOTED, steps("s2", scan([/\\[\s\S]/, "s2"], ...EXPANSIONS))],
  ...EXPANSIONS,
  [/`/, "sb"],
  [/<<<|&&|\|\||[()=[\]{}]/, "o"],
  [/<<-?\s*'?\\?(\w{1,80})\b[\s\S]*?(?:\1|(?<unclosed>$))/, "s"],
  [/[&;|]/, "p"],
  [new RegExp(String.raw`\b${anyOf(KEYWORDS)}(?![\p{L}\w])`, "u"), "k"],
  [new RegExp(String.raw`\b${anyOf(BUILT_IN)}(?=[\s)\x60]|$)`), "nb"],
  [/(?<![\p{L}\w])([\p{L}\w]+)[ \t]*(\+?=)/u, "nv", "o"],
  [/(?<!\d)\d+(?=\s|$)/, "m"],
  [/[^\s"$&'();<=[\\\]`{|}]+/, ""],
);

/** A line that starts with a prompt is a command, and any other is output. */
export const session = steps("go", [/^((?:\[[^\]\n@]+@[^\]\n]+\] ?)?[#$%>])(.*)/m, "gp", steps("", bash)]);
