import { SiteError } from "../support/error.ts";

export type Matcher = (text: string) => boolean;

/** From the offsets at which a match may stand, to those at which it may stand next. Both ascend. */
type Step = (text: string, offsets: readonly number[]) => readonly number[];

const MAX_NESTING = 32;
const NEGATION = "! ";
const TOKEN = /\*{2,}|\[!?(?:\\.|[^\]\\])+\]|(?:\\.|[^*?[{},\\])+|./gsuy;

/**
 * A glob in Hugo's dialect, which ignores case: `*` and `?` stop at the separator, `**` crosses it even within
 * a name, and there are `[a-z]`, `[!a-z]` and `{a,b}`. It never backtracks.
 */
export function compileGlob(pattern: string, separator = "/"): Matcher {
  const tokens = (pattern.toLowerCase().match(TOKEN) ?? []).reverse();
  const fault = (reason: string) => new SiteError(`the pattern ${JSON.stringify(pattern)} ${reason}`);

  const sequence = (depth: number): Step => {
    const steps: Step[] = [];
    while (tokens.length > 0 && !(depth > 0 && /^[,}]$/.test(tokens.at(-1) as string))) {
      const token = tokens.pop() as string;
      if (token === "[") throw fault("has a [ with no ]: close it, or write \\[");
      steps.push(token === "{" ? choice(depth + 1) : stepFor(token, separator));
    }
    return (text, offsets) => steps.reduce((at, step) => (at.length > 0 ? step(text, at) : at), offsets);
  };

  const choice = (depth: number): Step => {
    if (depth > MAX_NESTING) throw fault(`nests braces more than ${MAX_NESTING} deep: simplify it`);
    const options = [sequence(depth)];
    for (let token = tokens.pop(); token !== "}"; token = tokens.pop()) {
      if (token === undefined) throw fault("has a { with no }: close it, or write \\{");
      options.push(sequence(depth));
    }
    return (text, offsets) => [...new Set(options.flatMap((option) => option(text, offsets)))].sort((a, b) => a - b);
  };

  const whole = sequence(0);
  return (text) => {
    const lower = text.toLowerCase();
    return whole(lower, [0]).at(-1) === lower.length;
  };
}

function stepFor(token: string, separator: string): Step {
  if (token.startsWith("*")) return wildcard(token === "*" ? separator : undefined);
  if (token === "?") return oneCharacter((character) => character !== separator);
  if (token.startsWith("[")) return oneCharacter(characterClass(token.slice(1, -1)));
  const literal = token.replace(/\\(.)/gsu, "$1");
  return (text, offsets) => offsets.filter((at) => text.startsWith(literal, at)).map((at) => at + literal.length);
}

function wildcard(stop: string | undefined): Step {
  return (text, offsets) => {
    const reached: number[] = [];
    for (const start of offsets) {
      if (start <= (reached.at(-1) ?? -1)) continue;
      let at = start;
      do reached.push(at);
      while (at < text.length && text[at++] !== stop);
    }
    return reached;
  };
}

function oneCharacter(test: Matcher): Step {
  return (text, offsets) =>
    offsets.flatMap((at) => {
      const [character] = text.slice(at, at + 2);
      return character && test(character) ? [at + character.length] : [];
    });
}

function characterClass(body: string): Matcher {
  const isNegated = body.startsWith("!");
  const ranges = [...body.slice(Number(isNegated)).matchAll(/\\?(.)(?:-\\?(.))?/gsu)];
  return (character) => ranges.some(([, low = "", high = low]) => low <= character && character <= high) !== isNegated;
}

/** The first glob that matches decides, and one that begins with "! " excludes. Exclusions alone let the rest in. */
export function compileGlobList(patterns: readonly string[], separator = "/"): Matcher {
  const rules = patterns.map((pattern) => {
    const includes = !pattern.startsWith(NEGATION);
    return { includes, matches: compileGlob(includes ? pattern : pattern.slice(NEGATION.length), separator) };
  });
  const otherwise = rules.every((rule) => !rule.includes);
  return (text) => rules.find((rule) => rule.matches(text))?.includes ?? otherwise;
}
