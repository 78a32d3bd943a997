import { RE2JS } from "re2js";
import { SiteError } from "../../support/error.ts";
import { type NativePattern, translatePattern } from "./native.ts";

export interface Match {
  readonly start: number;
  readonly end: number;
  /** The whole match, then each group. A group that took no part is undefined. */
  readonly groups: readonly (string | undefined)[];
}

type Finder = (from: number) => Match | undefined;

/** A regular expression in Go's syntax. JavaScript's engine runs it where that is safe, and RE2 elsewhere. */
export class GoRegexp {
  readonly #pattern: string;
  readonly #native: NativePattern | undefined;
  #linear: RE2JS | undefined;

  constructor(pattern: string) {
    this.#pattern = pattern;
    this.#native = translatePattern(pattern);
    if (!this.#native) this.#re2();
  }

  test(text: string): boolean {
    return this.#finder(text, false)(0) !== undefined;
  }

  /** Successive matches. A negative limit means all. RE2 searches a second time for groups, so they may be left out. */
  findAll(text: string, limit = -1, withGroups = true): Match[] {
    const find = this.#finder(text, withGroups);
    const matches: Match[] = [];
    for (let from = 0; from <= text.length && matches.length !== limit; ) {
      const match = find(from);
      if (!match) break;
      const isEmpty = match.start === match.end;
      // Unlike JavaScript, Go ignores an empty match right after another match.
      if (!isEmpty || match.start !== matches.at(-1)?.end) matches.push(match);
      from = match.end + (!isEmpty ? 0 : (text.codePointAt(match.end) ?? 0) > 0xffff ? 2 : 1);
    }
    return matches;
  }

  /** Replaces matches, expanding `$1`, `${1}`, `$name` and `$$`. */
  replace(text: string, replacement: string, limit = -1): string {
    const pieces = this.#parseReplacement(replacement);
    let result = "";
    let at = 0;
    for (const { start, end, groups } of this.findAll(text, limit, pieces.length > 1)) {
      result += text.slice(at, start);
      for (const piece of pieces) result += typeof piece === "string" ? piece : (groups[piece] ?? "");
      at = end;
    }
    return result + text.slice(at);
  }

  /** Text, and the numbers of groups. */
  #parseReplacement(replacement: string): (string | number)[] {
    if (!replacement.includes("$")) return [replacement];
    return replacement.split(/\$(\$|\{[\p{L}\p{Nd}_]+\}|[\p{L}\p{Nd}_]+)/u).map((piece, index) => {
      if (index % 2 === 0 || piece === "$") return piece;
      const name = piece.replace(/[{}]/g, "");
      if (/^(?:0|[1-9]\d*)$/.test(name)) return Number(name);
      const named: Record<string, number> = this.#native ? {} : this.#re2().namedGroups();
      return Object.hasOwn(named, name) ? (named[name] ?? "") : "";
    });
  }

  #re2(): RE2JS {
    try {
      this.#linear ??= RE2JS.compile(this.#pattern);
      return this.#linear;
    } catch (cause) {
      const reason = `${(cause as Error).message}; write the pattern in Go's syntax, which has no lookaround or backreferences`;
      throw new SiteError(reason, undefined, { cause });
    }
  }

  #finder(text: string, withGroups: boolean): Finder {
    if (this.#native && (this.#native.hasSameGroups || !withGroups) && this.#native.isQuickOn(text)) {
      const { regexp } = this.#native;
      return (from) => {
        regexp.lastIndex = from;
        let groups = regexp.exec(text);
        // V8 lets an assertion match between the two halves of a character.
        while (groups && (text.codePointAt(groups.index - 1) ?? 0) > 0xffff) {
          regexp.lastIndex = groups.index + 1;
          groups = regexp.exec(text);
        }
        return groups ? { start: groups.index, end: regexp.lastIndex, groups } : undefined;
      };
    }
    const matcher = this.#re2().matcher(text);
    return (from) => {
      if (!matcher.find(from)) return undefined;
      const length = withGroups ? matcher.groupCount() + 1 : 1;
      const groups = Array.from({ length }, (_, group) => matcher.group(group) ?? undefined);
      return { start: matcher.start(), end: matcher.end(), groups };
    };
  }
}

const cacheSize = 500;
const cache = new Map<string, GoRegexp>();

export function compileRegexp(pattern: string): GoRegexp {
  let regexp = cache.get(pattern);
  if (!regexp) {
    regexp = new GoRegexp(pattern);
    if (cache.size >= cacheSize) cache.delete(cache.keys().next().value ?? "");
    cache.set(pattern, regexp);
  }
  return regexp;
}
