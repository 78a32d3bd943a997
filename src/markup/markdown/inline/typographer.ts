import type { TypographerConfig } from "../../../config/types.ts";
import { characterBefore, flanksOf } from "./characters.ts";

type Mark = Exclude<keyof TypographerConfig, "disable">;

const SEQUENCES: readonly (readonly [written: string, mark: Mark])[] = [
  ["---", "emDash"],
  ["--", "enDash"],
  ["...", "ellipsis"],
  ["<<", "leftAngleQuote"],
  [">>", "rightAngleQuote"],
];

const WORD_END = String.raw`(?:$|[ \t\n!-/:-@[-\x60{-~])`;
const CONTRACTION = new RegExp(`^(?:[smtd]|ve|ll|re)${WORD_END}`);
const ENDS_CLAUSE = new RegExp(String.raw`^(?=\p{P})[!-~]${WORD_END}`, "u");
const DECADE = /^\d\ds(?:$|[\p{White_Space}\p{P}\p{S}])/u;
const LOOKAHEAD = 5;

/** Goldmark's rules for quotes, dashes and ellipses. Open quotes are counted through a whole document, as there. */
export class Typographer {
  #openSingles = 0;
  #openDoubles = 0;

  read(text: string, at: number): { mark: Mark; length: number } | undefined {
    const char = text[at];
    if (char !== "'" && char !== '"') {
      const sequence = SEQUENCES.find(([written]) => text.startsWith(written, at));
      return sequence && { mark: sequence[1], length: sequence[0].length };
    }
    const ahead = text.slice(at + 1, at + 1 + LOOKAHEAD);
    const after = ahead.slice(0, ahead.indexOf("\n") + 1 || LOOKAHEAD);
    const before = characterBefore(text, at);
    // Each quote of a run would measure the rest of it, so a long run is cut short.
    const { opens, closes } = flanksOf(before + text.slice(at, at + 32), before.length);
    const starts = opens && !closes;
    const ends = closes && (!opens || ENDS_CLAUSE.test(after));
    const mark = char === "'" ? this.#single(before, after, starts, ends) : this.#double(before, after, starts, ends);
    return mark && { mark, length: 1 };
  }

  #single(before: string, after: string, starts: boolean, ends: boolean): Mark | undefined {
    const isInWord = /[\p{L}\p{Nd}]/u.test(before) && /^\p{L}/u.test(after);
    const isElision = /^[tenl]/.test(after) && /[\p{P}\p{White_Space}]/u.test(before);
    if (isInWord || isElision || (starts && DECADE.test(after))) return "apostrophe";
    if (starts) {
      if (CONTRACTION.test(after)) return "rightSingleQuote";
      this.#openSingles++;
      return "leftSingleQuote";
    }
    // A possessive, as in "the Smiths' house", wherever two more bytes follow on the line.
    if (Buffer.byteLength(after) > 1 && !/^\p{Nd}/u.test(after)) return "rightSingleQuote";
    if (!ends || this.#openSingles === 0) return undefined;
    this.#openSingles--;
    return "rightSingleQuote";
  }

  #double(before: string, after: string, starts: boolean, ends: boolean): Mark | undefined {
    if (starts) {
      this.#openDoubles++;
      return "leftDoubleQuote";
    }
    const isInches = after[0] === '"' && /\p{Nd}/u.test(before);
    if (!ends || this.#openDoubles === 0 || isInches) return undefined;
    this.#openDoubles--;
    return "rightDoubleQuote";
  }
}
