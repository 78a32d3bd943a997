import type { CodeToken } from "./token-classes.ts";

/** In a token of the class `within`, what `pattern` matches is of the class `kind`. */
type Rule = readonly [within: string, pattern: RegExp, kind: string];

const SCRIPTS: readonly Rule[] = [
  ["kn", /^from$/, "nx"],
  ["kn", /^import$/, "kr"],
  ["kd", /^const$/, "kr"],
  ["k", /^(?:class|export|extends|async|await|static|super)$/, "kr"],
  ["nx", /^(?:Array|Boolean|Date|Error|Math|Number|Object|Promise|RegExp|String|document|window)$/, "nb"],
];

/** Distinctions that Chroma makes and Prism does not. Later rules see what earlier ones have left. */
const RULES: Readonly<Record<string, readonly Rule[]>> = {
  css: [
    ["nt", /"[^"]*"|'[^']*'/, "s2"],
    ["nt", /(?<=\.)[\w-]+/, "nc"],
    ["nt", /(?<=#)[\w-]+/, "nn"],
    ["nt", /(?<=:)[\w-]+/, "nd"],
    ["nt", /[.#:]+/, "p"],
    ["nt", /[>+~,=[\]()*]+/, "o"],
    ["k", /^!important$/, "cp"],
    ["k", /^--.*/, "nv"],
    ["", /#[\da-f]{3,8}\b/i, "mh"],
    ["", /--[\w-]+/, "n"],
    ["", /(?<![\w%.-])-?[a-z][\w-]*/i, "kc"],
    ["", /[a-z]+|%/i, "kt"],
    ["", /-?\d*\.\d+/, "mf"],
    ["", /-?\d+/, "mi"],
  ],
  go: [["nf", /^(?:append|cap|close|copy|delete|len|make|new|panic|print|println|recover)$/, "nb"]],
  javascript: SCRIPTS,
  jsx: SCRIPTS,
  markdown: [["gh", /^##.*/, "gu"]],
  python: [
    ["k", /^(?:and|in|is|not|or)$/, "ow"],
    ["k", /^print$/, "nb"],
    ["n", /^(?:self|cls)$/, "bp"],
    ["n", /^__\w+__$/, "vm"],
    ["n", /^(?:[A-Z]\w*(?:Error|Warning)|Exception)$/, "ne"],
    ["nf", /^__\w+__$/, "fm"],
    ["p", /\./, "o"],
  ],
  tsx: SCRIPTS,
  typescript: SCRIPTS,
};

const NUMBERS: readonly Rule[] = [
  ["mi", /^0x.*/i, "mh"],
  ["mi", /^.*[.e].*/i, "mf"],
];

function apply(token: CodeToken, [within, pattern, kind]: Rule): CodeToken[] {
  if (token.kind !== within || !pattern.test(token.text)) return [token];
  return token.text
    .split(new RegExp(`(${pattern.source})`, pattern.flags))
    .flatMap((text, at) => (text ? [{ kind: at % 2 ? kind : within, text }] : []));
}

export const refine = (grammar: string, tokens: CodeToken[]): CodeToken[] =>
  [...NUMBERS, ...(RULES[grammar] ?? [])].reduce((all, rule) => all.flatMap((token) => apply(token, rule)), tokens);
