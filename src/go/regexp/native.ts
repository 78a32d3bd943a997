import { backtrackingBound, hasChoices, isOpening, isRepeat, literalAt } from "./backtracking.ts";

/** A Go pattern as a JavaScript one that matches the same text. */
export interface NativePattern {
  readonly regexp: RegExp;
  /** JavaScript clears the groups within a repeated one at each turn, and Go does not. */
  readonly hasSameGroups: boolean;
  isQuickOn(text: string): boolean;
}

const space = "\\t\\n\\f\\r ";
const nextToken = /\\.|\[\^?(?:\\.|[^\\[\]])+\]|\((?:\?:)?|(?:[*+?]|\{\d{1,3}(?:,\d{0,3})?\})\??|./suy;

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
  if (token.startsWith("(") && token.endsWith(")")) return token.startsWith("(?:") ? "[^]" : "([^])";
  if (token === ".") return flags.includes("s") ? "[^]" : "[^\\n]";
  if (token === "^" && flags.includes("m")) return "(?<![^\\n])";
  if (token === "$" && flags.includes("m")) return "(?![^\\n])";
  return token === "{" || token === "}" || token === "]" ? `\\${token}` : token;
}

/** Themes write these to match across lines. */
const anyCharacter = /\((?:\?:)?(?:\.\|(?:\\[ns]|\n)|(?:\\[ns]|\n)\|\.)\)(?=[*+])/y;

function tokensOf(pattern: string): string[] {
  const found: string[] = [];
  for (let at = 0; at < pattern.length; at += (found.at(-1) as string).length) {
    anyCharacter.lastIndex = nextToken.lastIndex = at;
    found.push((anyCharacter.exec(pattern) ?? (nextToken.exec(pattern) as RegExpExecArray))[0]);
  }
  return found;
}

/** Whether the whole pattern is one group that begins with a literal and repeats, as `(<p>.*?</p>)+` does. */
function isRepeatedWhole(tokens: readonly string[]): boolean {
  const group = tokens.slice(0, -1);
  if (!isOpening(tokens[0]) || tokens.at(-1) !== "+" || hasChoices(group) || !literalAt(group, 1)) return false;
  let depth = 0;
  for (const [at, token] of group.entries()) {
    depth += Number(isOpening(token)) - Number(token === ")");
    if (depth === 0) return at === group.length - 1;
  }
  return false;
}

/** Undefined for syntax that the two languages do not share, and for repeated groups, which can backtrack without end. */
export function translatePattern(pattern: string): NativePattern | undefined {
  const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const all = tokensOf(pattern.slice(prefix.length));
  // Nothing follows such a group, so a turn that has matched is never tried again.
  const isRepeated = isRepeatedWhole(all);
  const tokens = isRepeated ? all.slice(0, -1) : all;
  let source = "";
  for (const [at, one] of tokens.entries()) {
    const translated = translateToken(one, flags);
    const previous = tokens[at - 1];
    if (translated === undefined || (isRepeat(one) && previous === ")")) return undefined;
    if (one.startsWith("?") && previous === "(") return undefined;
    source += translated;
  }
  try {
    const regexp = new RegExp(isRepeated ? `${source}+` : source, flags.includes("i") ? "giu" : "gu");
    return { regexp, hasSameGroups: !isRepeated, isQuickOn: backtrackingBound(tokens, flags.includes("i")) };
  } catch {
    return undefined;
  }
}
