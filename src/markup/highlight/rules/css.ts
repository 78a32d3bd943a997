import { assign, choose, language, type Mark, type Rule, scan, steps, words } from "../rule.ts";
import { BLOCK_COMMENT, DOUBLE_QUOTED_LINE, SINGLE_QUOTED_LINE } from "./common.ts";
import { CSS_FUNCTIONS, CSS_PROPERTIES, CSS_VALUES } from "./css-words.ts";

export const CSS_STRINGS: readonly Mark[] = [
  [DOUBLE_QUOTED_LINE, "s2"],
  [SINGLE_QUOTED_LINE, "s1"],
];

export const QUANTITIES: readonly Mark[] = [
  [/#[\da-f]{3,8}\b/i, "mh"],
  [/([-+]?(?:\d+(?:\.\d+)?|\.\d+))([a-z]*%?)/i, choose("mi", [/\./, "mf"]), "kt"],
];

const VENDOR_PREFIX: Mark = [/-(?:khtml|moz|ms|o|webkit)-/, "kp"];
const STRAY: Mark = [/[#\\`]/, "err"];

const SELECTOR = scan(
  [/(\.)([\w-]+)/, "p", "nc"],
  [/(#)([\w-]+)/, "p", "nn"],
  [/(::?)([\w-]+)/, "p", "nd"],
  [/[\p{L}\w-]+/u, "nt"],
  STRAY,
  [/\S/, "o"],
);

const NAME = /[a-z_][\w-]*/;
const PROPERTY_NAME = steps("n", words({ k: CSS_PROPERTIES }, NAME));
const PROPERTY = scan([/^--.*/, "nv"], VENDOR_PREFIX, [/.+/, PROPERTY_NAME]);

const KNOWN = { k: CSS_PROPERTIES, kc: CSS_VALUES };
const VALUE_NAME = steps("n", words(KNOWN, NAME));

/** Inside brackets, Hugo splits a name that it does not know at its hyphens. */
const ARGUMENT = steps("n", [/-/, "o"], words(KNOWN, /\w+/), words(KNOWN, NAME));

const VALUE = scan(
  VENDOR_PREFIX,
  [/!important/, "cp"],
  [/\b([a-z][\w-]*)(\()/i, steps("nf", words({ nb: CSS_FUNCTIONS }, NAME)), "p"],
  ...QUANTITIES,
  [/(?<=\(|--)[a-z_][\w-]*/i, ARGUMENT],
  [/[a-z_][\w-]*/i, VALUE_NAME],
  [/[(),[\]]/, "p"],
  STRAY,
  [/\S/, "o"],
);

const DECLARATION = scan([/^\s*([\w-]+)\s*(:)([\s\S]*)/, PROPERTY, "p", VALUE], [/\S/, "err"]);
const AT_RULE = steps([/^\s*(@)([\w-]+)([\s\S]*)/, "p", "k", SELECTOR]);

/** Hugo reads declarations only in a block that follows a selector. Those of `@font-face` are selectors to it. */
const statements: Rule = (stretch) => {
  const holdsDeclarations: boolean[] = [];
  for (const { 1: text = "", 2: end = "", index } of stretch.text.matchAll(/([^;{}]*)([;{}]?)/g)) {
    const isAtRule = /^\s*@[\w-]/.test(text);
    const isDeclaration = end !== "{" && holdsDeclarations.at(-1);
    const endsAt = index + text.length;
    assign(stretch, index, endsAt, isAtRule ? AT_RULE : isDeclaration ? DECLARATION : SELECTOR);
    assign(stretch, endsAt, endsAt + end.length, end === ";" && !isAtRule && !isDeclaration ? "o" : "p");
    if (end === "{") holdsDeclarations.push(!isAtRule);
    else if (end === "}") holdsDeclarations.pop();
  }
};

export const css = language({
  comments: [[BLOCK_COMMENT[0], "c"]],
  strings: [...CSS_STRINGS, [/(?<=url\()[^"'()][^()]*/, "sx"]],
  rest: [statements],
});
