// The steps that the languages in rules/ are written in. Each gives Chroma's classes to characters, and a later step
// overrides an earlier one.
//
// Time must grow linearly with the block, so no pattern may search past its line and then fail. One that can run over
// lines either excludes its own opening from its body, or accepts the end of the text.

import type { CodeToken } from "./token-classes.ts";

/** A part of a block of code. */
export interface Stretch {
  readonly text: string;
  /** Where the text starts in `classes`. */
  readonly start: number;
  /** The class of each character of the whole block. "" is plain text. */
  readonly classes: string[];
}

export type Rule = (stretch: Stretch) => void;

/** A class for all of some text, or the rule that divides it further. */
export type Target = string | Rule;

/**
 * A single target is for the whole match. Otherwise there is one for each group.
 * If a last group named `unclosed` matches, the pattern is taken to match nowhere in the rest of the text.
 */
export type Mark = readonly [pattern: RegExp, ...targets: Target[]];

export type Step = Target | Mark;

/** The target for a group whose classes stay as they are. */
export const KEEP: Rule = () => {};

export function assign({ text, start, classes }: Stretch, from: number, to: number, target: Target): void {
  if (typeof target !== "string") target({ text: text.slice(from, to), start: start + from, classes });
  else for (let at = start + from; at < start + to; at++) classes[at] = target;
}

interface Search {
  readonly pattern: RegExp;
  readonly targets: readonly Target[];
}

const searchFor = ([pattern, ...targets]: Mark): Search => ({
  pattern: new RegExp(pattern, `${pattern.flags}g${targets.length > 1 ? "d" : ""}`),
  targets,
});

function find({ pattern }: Search, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  const match = pattern.exec(text);
  return match?.groups?.unclosed === undefined ? match : null;
}

function assignMatch(stretch: Stretch, { targets }: Search, match: RegExpExecArray): void {
  const { index, indices } = match;
  for (let group = 0; group < targets.length; group++) {
    const range = indices ? indices[group + 1] : ([index, index + match[0].length] as const);
    if (range) assign(stretch, range[0], range[1], targets[group] ?? KEEP);
  }
}

/**
 * A match that starts inside an earlier one was found for nothing, as is the comment in `"/*"`. The search ends when
 * such matches add up to this many times the text, which only hostile code reaches.
 */
const MAX_WASTE = 100;

/** Reads from left to right. The match that starts first wins, and of two that start together the one listed first. */
function eachMatch(searches: readonly Search[], text: string, visit: (search: Search, match: RegExpExecArray) => void) {
  const ahead = searches.map((search) => find(search, text, 0));
  for (let from = 0, waste = 0; waste <= MAX_WASTE * text.length; ) {
    let [winner, first] = [0, null as RegExpExecArray | null];
    for (let index = 0; index < searches.length; index++) {
      let match = ahead[index];
      if (match && match.index < from) {
        waste += match[0].length;
        match = ahead[index] = find(searches[index] as Search, text, from);
      }
      if (match && (!first || match.index < first.index)) {
        winner = index;
        first = match;
      }
    }
    if (!first) return;
    visit(searches[winner] as Search, first);
    from = first.index + Math.max(first[0].length, 1);
  }
}

/** Gives each match its targets. No match is looked for inside another. */
export function scan(...marks: Mark[]): Rule {
  const searches = marks.map(searchFor);
  return (stretch) => eachMatch(searches, stretch.text, (search, match) => assignMatch(stretch, search, match));
}

/** Runs each step over the whole stretch. */
export function steps(...list: Step[]): Rule {
  const targets = list.map((step) => (typeof step === "object" ? scan(step) : step));
  return (stretch) => {
    for (const target of targets) assign(stretch, 0, stretch.text.length, target);
  };
}

/** Gives the whole stretch the target of the first pattern that is found in it, or else `otherwise`. */
export function choose(otherwise: Target, ...cases: (readonly [RegExp, Target])[]): Rule {
  return (stretch) => {
    const target = cases.find(([pattern]) => pattern.test(stretch.text))?.[1] ?? otherwise;
    assign(stretch, 0, stretch.text.length, target);
  };
}

/** Changes text only if it starts with the class `from`: a name may become a call, and a keyword stay a keyword. */
export function change(from: string, to: Target): Rule {
  return (stretch) => {
    if (stretch.classes[stretch.start] === from) assign(stretch, 0, stretch.text.length, to);
  };
}

/** For each class, its words with white space between. A pattern that ignores case finds them in any case. */
export function words(lists: Readonly<Record<string, string>>, word = /[\w$]+/): Rule {
  const kinds = new Map<string, string>();
  for (const [kind, list] of Object.entries(lists)) for (const name of list.split(/\s+/)) kinds.set(name, kind);
  const [search, ignoresCase] = [new RegExp(word, `${word.flags}g`), word.ignoreCase];
  return (stretch) => {
    for (let match = search.exec(stretch.text); match; match = search.exec(stretch.text)) {
      const kind = kinds.get(ignoresCase ? match[0].toLowerCase() : match[0]);
      if (kind !== undefined) assign(stretch, match.index, search.lastIndex, kind);
    }
  };
}

interface Language {
  readonly comments: readonly Mark[];
  readonly strings: readonly Mark[];
  /** These steps see each character of a comment as `\v`, which is white space, and each of a string as `"`. */
  readonly rest: readonly Step[];
}

/** Finds comments and strings first, so that no other step mistakes what they hold for code. */
export function language({ comments, strings, rest }: Language): Rule {
  const [searches, rule] = [[...comments, ...strings].map(searchFor), steps(...rest)];
  return (stretch) => {
    const { text, start, classes } = stretch;
    const found: [Search, RegExpExecArray][] = [];
    let masked = "";
    eachMatch(searches, text, (search, match) => {
      const mask = searches.indexOf(search) < comments.length ? "\v" : '"';
      masked += text.slice(masked.length, match.index) + mask.repeat(match[0].length);
      found.push([search, match]);
    });
    assign(stretch, 0, text.length, "");
    rule({ text: masked + text.slice(masked.length), start, classes });
    for (const [search, match] of found) {
      assign(stretch, match.index, match.index + match[0].length, "");
      assignMatch(stretch, search, match);
    }
  };
}

/** Deeper code keeps the class of what holds it, which bounds the time and the stack. */
const MAX_NESTING = 4;

/** For a language that holds itself, as in the `${…}` of a string. */
export function nested(rule: () => Rule): Rule {
  let depth = 0;
  return (stretch) => {
    if (depth === MAX_NESTING) return;
    depth++;
    try {
      assign(stretch, 0, stretch.text.length, "");
      rule()(stretch);
    } finally {
      depth--;
    }
  };
}

export function applyRule(rule: Rule, code: string): CodeToken[] {
  const classes = new Array<string>(code.length).fill("");
  rule({ text: code, start: 0, classes });
  const tokens: CodeToken[] = [];
  // A pattern without the `u` flag can match half of a surrogate pair.
  const isLowSurrogate = (at: number) => (code.charCodeAt(at) & 0xfc00) === 0xdc00;
  for (let from = 0, to = 1; from < code.length; from = to++) {
    while (to < code.length && (classes[to] === classes[from] || isLowSurrogate(to))) to++;
    tokens.push({ kind: classes[from] ?? "", text: code.slice(from, to) });
  }
  return tokens;
}
