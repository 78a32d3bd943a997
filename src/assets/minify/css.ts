import { formatColor } from "../images/spec.ts";

/** A comment, a string, an unquoted URL, an escape, a run of ordinary text, or one other character. */
const TOKEN =
  /\/\*[\s\S]*?(?:\*\/|$)|"[^"\\]*(?:\\[\s\S][^"\\]*)*"?|'[^'\\]*(?:\\[\s\S][^'\\]*)*'?|url\((?!\s*["'])[^)\\]*(?:\\[\s\S][^)\\]*)*\)?|(?:[-\w#.%\u0080-\uffff]|\\[\da-f]{1,6}\s?|\\[\s\S])+|[ \t\r\n\f]+|[\s\S]/gi;

const SHORTER_COLORS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    white: "#fff",
    black: "#000",
    yellow: "#ff0",
    "#f00": "red",
    "#808080": "gray",
    "#c0c0c0": "silver",
    fuchsia: "#f0f",
    magenta: "#f0f",
    "#000080": "navy",
    "#008000": "green",
    "#008080": "teal",
    "#800000": "maroon",
    "#800080": "purple",
    "#808000": "olive",
    "#a52a2a": "brown",
    "#ffa500": "orange",
    "#ffc0cb": "pink",
    "#ffd700": "gold",
  }),
);
const SHORTER_DECLARATIONS: ReadonlyMap<string, string> = new Map([
  ["background:none", "background:0 0"],
  ["background:transparent", "background:0 0"],
  ["background-color:transparent", "background-color:initial"],
  ["border:0 none", "border:0"],
  ["flex:0 1 auto", "flex:initial"],
  ["flex:1 1 0%", "flex:1"],
  ["flex:0 0 auto", "flex:none"],
  ["flex:1 1 auto", "flex:auto"],
]);
const WEIGHTS: ReadonlyMap<string, string> = new Map(Object.entries({ normal: "400", bold: "700" }));
const TAKES_COLORS = /color$|^(?:background|border|outline|fill|stroke)(?:-(?:top|right|bottom|left))?$|shadow$/;

/** Drops the spaces at either end, those after a mark in `after`, and those before a mark in `before`. */
function tighten(tokens: readonly string[], after: string, before: string): string[] {
  const isIn = (marks: string, token: string | undefined) =>
    token === undefined || (token.length === 1 && marks.includes(token));
  return tokens.filter((token, at) => token !== " " || !(isIn(after, tokens[at - 1]) || isIn(before, tokens[at + 1])));
}

/** The text of a string that would mean the same without its quotes. */
const unquoted = (token: string, plain: RegExp): string =>
  /^["']/.test(token) && plain.test(token.slice(1, -1)) ? token.slice(1, -1) : token;

function shortenHex(color: string): string {
  const short = color
    .toLowerCase()
    .replace(/^(#.{6})ff$/, "$1")
    .replace(/^#(.)\1(.)\2(.)\3(?:(.)\4)?$/, "#$1$2$3$4");
  return SHORTER_COLORS.get(short) ?? short;
}

function shortenRgb(value: string): string {
  if (value === "rgba(0,0,0,0)") return "transparent";
  const channels = /^rgba?\((\d+),(\d+),(\d+)(?:,1)?\)$/.exec(value)?.slice(1);
  return channels ? shortenHex(formatColor(channels.map((channel) => Math.min(255, Number(channel))))) : value;
}

function shortenWord(word: string, property: string, isInCall: boolean): string {
  const number = /^(-?)(\d*)(?:\.(\d+))?([a-z%]*)$/i.exec(word);
  if (number && (number[2] || number[3])) {
    const [, sign, whole = "", fraction = "", unit = ""] = number;
    const decimals = /^\d*[1-9]/.exec(fraction)?.[0];
    const digits = whole.replace(/^0+/, "") + (decimals ? `.${decimals}` : "");
    if (digits) return sign + digits + unit;
    // A zero needs its unit in calc(), and as a flex basis.
    return !isInCall && !property.endsWith("flex") && /^(?:px|r?em|pt|vh|vw)$/.test(unit) ? "0" : `0${unit}`;
  }
  if (/^#[\da-f]{3,8}$/i.test(word)) return shortenHex(word);
  if (property === "font-weight" || (property === "font" && word === "bold")) return WEIGHTS.get(word) ?? word;
  if (property === "font-family" && !isInCall) {
    const isKeyword =
      /^["'](?:serif|sans-serif|monospace|cursive|fantasy|system-ui|inherit|initial|unset|default)/i.test(word);
    const bare = isKeyword ? word : unquoted(word, /^[a-z][\w-]*(?: [a-z][\w-]*)*$/i);
    return bare === word ? word : bare.toLowerCase();
  }
  return (!isInCall && TAKES_COLORS.test(property) && SHORTER_COLORS.get(word.toLowerCase())) || word;
}

/** Leaves out the sides that a shorthand implies. */
function collapseSides(value: string): string {
  const sides = value.split(" ");
  if (value.includes("(") || sides.length > 4) return value;
  while (sides.length > 1 && sides.at(-1) === sides[Math.max(0, sides.length - 3)]) sides.pop();
  return sides.join(" ");
}

function minifyDeclaration(statement: readonly string[]): string {
  const colon = statement.indexOf(":");
  const name = statement.slice(0, colon).join("").trim();
  if (colon < 0 || name.startsWith("@")) return minifyPrelude(statement);
  const tokens = statement.slice(colon + 1);
  if (name.startsWith("--")) return `${name}:${tokens.join("").trim() || " "}`;
  const property = name.toLowerCase();
  if (/^unicode-range$|filter$/.test(property)) return `${property}:${tokens.join("").trim()}`;
  let depth = 0;
  const words = tighten(tokens, ",/(!", ",/)!").map((token, at, all) => {
    if (token === "(") depth++;
    if (token === ")") depth--;
    // A closing bracket parts two values as well as a space does.
    if (token === " " && depth === 0 && all[at - 1]?.endsWith(")") && !all[at - 1]?.endsWith("\\)")) return "";
    const isUrl = all[at - 1] === "(" && all[at - 2] === "url";
    return isUrl ? unquoted(token, /^[^\s"'()\\]+$/) : shortenWord(token, property, depth > 0);
  });
  const written = words.join("");
  const priority = written.endsWith("!important") ? "!important" : "";
  const value = shortenRgb(written.slice(0, written.length - priority.length));
  const declaration = `${property}:${/^(?:margin|padding|border-(?:width|color))$/.test(property) ? collapseSides(value) : value}`;
  return (SHORTER_DECLARATIONS.get(declaration) ?? declaration) + priority;
}

function minifyPrelude(statement: readonly string[]): string {
  // Conditions may hold calc(), in which "+" needs its spaces.
  if (statement.find((token) => token !== " ") === "@") {
    const rule = tighten(statement, statement.includes("scope") ? ",(" : ",(:", ",)").join("");
    return rule.replace(/^@import url\(("[^"]*")\)/, "@import $1").replace(/^(@[a-z]+) \(/, "$1(");
  }
  return tighten(statement, ",>+~([=", ",>+~)]=")
    .map((token, at, all) => (all[at - 1] === "=" && all[at + 1] === "]" ? unquoted(token, /^[a-z_][\w-]*$/i) : token))
    .join("");
}

/** Takes a stylesheet or the declarations of a `style` attribute. It reorders and merges nothing. */
export function minifyCss(css: string): string {
  const output: string[] = [];
  let statement: string[] = [];
  let depth = 0;
  const endStatement = () => {
    const text = minifyDeclaration(statement);
    if (text) output.push(text, ";");
    statement = [];
  };
  for (const { 0: token, index } of css.matchAll(TOKEN)) {
    if (token.startsWith("/*!") && statement.every((part) => part === " ")) output.push(token);
    else if (token.startsWith("/*")) {
      // A comment may be all that parts two words.
      if (/\w\w/.test(css.charAt(index - 1) + css.charAt(index + token.length))) statement.push(" ");
    } else if (/^[ \t\r\n\f]/.test(token)) {
      if (statement.at(-1) !== " ") statement.push(" ");
    } else if (token === ";" && depth === 0) endStatement();
    else if (token === "{" && depth === 0) {
      output.push(minifyPrelude(statement), "{");
      statement = [];
    } else if (token === "}" && depth === 0) {
      endStatement();
      if (output.at(-1) === ";") output.pop();
      // An empty layer still sets the order of layers.
      if (output.at(-1) === "{" && !/^@(?!media|supports)/.test(output.at(-2) ?? "")) output.length -= 2;
      else output.push("}");
    } else {
      if (token === "(") depth++;
      if (token === ")" && depth > 0) depth--;
      statement.push(token);
    }
  }
  if (statement.some((token) => token !== " ")) endStatement();
  if (output.at(-1) === ";" && !output.at(-2)?.startsWith("@")) output.pop();
  return output.join("");
}
