import { refractor, type Syntax } from "refractor/core";
import { byOpening, classOf, type Tokenizer } from "./token-classes.ts";

type PrismToken =
  string | { type: string; alias?: string | string[]; length: number; content: string | PrismToken | PrismToken[] };
type Pattern = RegExp | { pattern: RegExp; lookbehind?: boolean };
type Grammar = Record<string, Pattern | Pattern[]>;

/** The part of Prism under refractor that gives tokens, without the tree of elements that refractor makes of them. */
const prism = refractor as unknown as {
  languages: Record<string, Grammar>;
  tokenize(code: string, grammar: Grammar): PrismToken[];
};

/** Grammars change one another when registered, so each is built alone: colours must not depend on earlier pages. */
function buildGrammar(syntax: Syntax): Grammar {
  const builtIn = new Set(Object.keys(prism.languages));
  refractor.register(syntax);
  const grammar = prism.languages[syntax.displayName] ?? {};
  for (const key of Object.keys(prism.languages)) if (!builtIn.has(key)) delete prism.languages[key];
  return grammar;
}

/** Prism writes what must stand before a token as a first group, such as `(^|[^\\])`. */
const FIRST_GROUP = /^\([^()]*\)/;

/** Gives a rule the pattern that a grammar has for a type of token, or its first if there are several. */
export function patternsOf(syntax: Syntax): (type: string) => RegExp {
  const grammar = buildGrammar(syntax);
  return (type) => {
    const [first] = [grammar[type]].flat();
    if (!first) throw new Error(`Prism's grammar for ${syntax.displayName} has no token of the type "${type}"`);
    const { pattern, lookbehind } = first instanceof RegExp ? { pattern: first, lookbehind: false } : first;
    return lookbehind ? new RegExp(pattern.source.replace(FIRST_GROUP, "(?<=$&)"), pattern.flags) : pattern;
  };
}

/** Prism's time can grow with the square of the text, so it is given this much at once. */
const WINDOW = 4_000;

/** A window may end inside a token, so its last quarter is read again, from a line that starts between tokens. */
function tokensOf(code: string, grammar: Grammar): PrismToken[] {
  const kept: PrismToken[] = [];
  for (let at = 0; at < code.length; ) {
    const enough = at + WINDOW < code.length ? at + WINDOW * 0.75 : code.length;
    for (const token of prism.tokenize(code.slice(at, at + WINDOW), grammar)) {
      const line = typeof token === "string" && at >= enough ? token.slice(0, token.indexOf("\n") + 1) : "";
      kept.push(line || token);
      at += (line || token).length;
      if (line) break;
    }
  }
  return kept;
}

/** For a language with no rules: each of Prism's tokens gets the nearest of Chroma's classes. */
export function byTokenType(syntax: Syntax): Tokenizer {
  const grammar = buildGrammar(syntax);
  return (code) => {
    const tokens: { kind: string; text: string }[] = [];
    const walk = (token: PrismToken | PrismToken[], kind: string): void => {
      const last = tokens.at(-1);
      if (Array.isArray(token)) for (const child of token) walk(child, kind);
      else if (typeof token !== "string") {
        const text = typeof token.content === "string" ? token.content : "";
        walk(token.content, byOpening(classOf(token.type, token.alias, text, kind), text));
      } else if (last?.kind === kind) last.text += token;
      else if (token) tokens.push({ kind, text: token });
    };
    walk(tokensOf(code, grammar), "");
    return tokens;
  };
}
