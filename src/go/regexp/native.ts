/** A Go pattern as a JavaScript one that matches the same text. */
export interface NativePattern {
  readonly regexp: RegExp;
  /** The longest text on which backtracking is sure to stay within `worstCaseSteps`. */
  readonly longestText: number;
}

const worstCaseSteps = 2 ** 30;
const space = "\\t\\n\\f\\r ";
const tokens = /\\.|\[\^?(?:\\.|[^\\[\]])+\]|\((?:\?:)?|(?:[*+?]|\{\d{1,3}(?:,\d{0,3})?\})\??|./gsu;

function translateEscape(token: string, inClass: boolean): string | undefined {
  const char = token.slice(1);
  if (char === "s") return inClass ? space : `[${space}]`;
  if (char === "S") return inClass ? "\\0-\\x08\\v\\x0e-\\x1f!-\\u{10ffff}" : `[^${space}]`;
  if ("dDwWtnrfv".includes(char) || (!inClass && "bB".includes(char))) return token;
  return /^[ -/:-@[-`{-~]$/.test(char) ? `\\x${char.charCodeAt(0).toString(16)}` : undefined;
}

function translateClass(token: string): string | undefined {
  // `[^]…]` and a range that touches `\s` read differently in the two languages.
  if (token === "[^]" || /\\[sS]-(?!\]$)|-\\[sS]/.test(token)) return undefined;
  const parts = token.split(/(\\.)/su).map((part) => (part.startsWith("\\") ? translateEscape(part, true) : part));
  return parts.includes(undefined) ? undefined : parts.join("");
}

function translateToken(token: string, flags: string): string | undefined {
  if (token.startsWith("\\")) return translateEscape(token, false);
  if (token.startsWith("[")) return token.length > 1 ? translateClass(token) : undefined;
  if (token === ".") return flags.includes("s") ? "[^]" : "[^\\n]";
  if (token === "^" && flags.includes("m")) return "(?<![^\\n])";
  if (token === "$" && flags.includes("m")) return "(?![^\\n])";
  return token === "{" || token === "}" || token === "]" ? `\\${token}` : token;
}

/** Undefined for syntax that the two languages do not share, and for repeated groups, which can backtrack without end. */
export function translatePattern(pattern: string): NativePattern | undefined {
  const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  let source = "";
  let previous = "";
  let loops = 0;
  let choices = 1;
  for (const token of pattern.slice(prefix.length).match(tokens) ?? []) {
    const translated = translateToken(token, flags);
    const repeats = /^(?:[*+]|\{\d)/.test(token);
    const isOptional = token.startsWith("?");
    if (translated === undefined || (repeats && previous === ")") || (isOptional && previous === "(")) return undefined;
    if (repeats && !/^\{\d+\}/.test(token)) loops++;
    if (isOptional || token === "|") choices *= 2;
    source += translated;
    previous = token;
  }
  try {
    const regexp = new RegExp(source, flags.includes("i") ? "giu" : "gu");
    // Each loop may try every length, from every start.
    return { regexp, longestText: (worstCaseSteps / choices) ** (1 / (loops + 1)) - 1 };
  } catch {
    return undefined;
  }
}
