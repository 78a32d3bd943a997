import { change, choose, type Mark, type Rule, steps } from "../rule.ts";

interface Characters {
  /** The class of a name. */
  readonly names: string;
  /** A character of a name, if not any letter, digit or underscore. */
  readonly letter?: RegExp;
  readonly operators?: string;
  readonly punctuation?: string;
}

/** The first step of most languages. Hugo marks as an error any character that a language has no place for. */
export function characters({ names, letter = /[\p{L}\p{N}_]/u, operators = "", punctuation = "" }: Characters): Rule {
  const classOf = (character: string): string => {
    if (operators.includes(character)) return "o";
    if (punctuation.includes(character)) return "p";
    if (letter.test(character)) return names;
    return /\s/.test(character) ? "" : "err";
  };
  const ascii = Array.from({ length: 128 }, (_, code) => classOf(String.fromCharCode(code)));
  return ({ text, start, classes }) => {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      classes[start + at] = code < 128 ? (ascii[code] ?? "") : classOf(text.charAt(at));
    }
  };
}

/** The source of a pattern for any of the words. */
export const anyOf = (list: string): string => `(?:${list.split(/\s+/).join("|")})`;

export const BRACKETS = "()[]{}";

export const NUMBERS: Mark = [
  /(?<![\w$])(?:0x[\da-f_]+|0b[01_]+|\d[\d_]*(?:\.(?!\.)\d*)?(?:e[+-]?\d+)?|(?<![.)\]])\.\d+)/i,
  choose("mi", [/^0x/i, "mh"], [/^0b/i, "mb"], [/[.e]/i, "mf"]),
];
export const OCTAL: Mark = [/(?<![\w.])0[0-7]+(?![.\d])/, "mo"];

/** A name of the given class is a function's if a bracket follows it. */
export const calls = (names: string): Mark => [/\b[A-Za-z_]\w*(?=\s*\()/, change(names, "nf")];

export const HASH_COMMENT: Mark = [/#.*/, "c1"];
export const LINE_COMMENT: Mark = [/\/\/.*/, "c1"];
export const BLOCK_COMMENT: Mark = [/\/\*[\s\S]*?(?:\*\/|(?<unclosed>$))/, "cm"];
export const C_COMMENTS = [LINE_COMMENT, BLOCK_COMMENT];

// Hugo lets a string run over lines in most languages, where Prism does not.
export const DOUBLE_QUOTED = /"(?:[^"\\]|\\[\s\S]?)*(?:"|(?<unclosed>$))/;
export const SINGLE_QUOTED = /'(?:[^'\\]|\\[\s\S]?)*(?:'|(?<unclosed>$))/;
export const TRIPLE_QUOTED = /("""|''')[\s\S]*?(?:\1|(?<unclosed>$))/;
export const STRINGS: readonly Mark[] = [
  [DOUBLE_QUOTED, "s2"],
  [SINGLE_QUOTED, "s1"],
];

/** These end with their line, unless a backslash joins the next. */
export const DOUBLE_QUOTED_LINE = /"(?:[^"\\\n]|\\[\s\S])*"?/;
export const SINGLE_QUOTED_LINE = /'(?:[^'\\\n]|\\[\s\S])*'?/;

/** The class of a string by its quotation marks, after any prefix. */
export const BY_QUOTE = choose("s2", [/^[a-z]*'/i, "s1"]);
export const ESCAPE: Mark = [/\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|[0-7]{1,3}|[\s\S])/, "se"];
export const WITH_ESCAPES = steps("s", ESCAPE);
