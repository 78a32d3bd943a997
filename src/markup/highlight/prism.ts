import { refractor } from "refractor/core";
import { withGoActions } from "./go-template.ts";
import { GRAMMARS } from "./grammars.ts";
import { refine } from "./refinements.ts";
import { byOpening, classOf, plainClassOf, type Tokenizer } from "./token-classes.ts";

type PrismToken = string | { type: string; alias?: string | string[]; content: string | PrismToken | PrismToken[] };

/** The part of Prism under refractor that gives tokens, without the tree of elements that refractor makes of them. */
const prism = refractor as unknown as {
  languages: Record<string, unknown>;
  tokenize(code: string, grammar: unknown): PrismToken[];
};

/** Grammars that others extend, so that scripts and styles inside them get colour too. */
const COMPANIONS: Readonly<Record<string, readonly string[]>> = { markup: ["css", "javascript"] };

/** Grammars change one another when registered, so each is built alone: colours must not depend on earlier pages. */
async function buildGrammar(name: string): Promise<unknown> {
  const modules = await Promise.all([name, ...(COMPANIONS[name] ?? [])].map((part) => GRAMMARS[part]?.()));
  const builtIn = new Set(Object.keys(prism.languages));
  for (const module of modules) if (module) refractor.register(module.default);
  const grammar = prism.languages[name];
  for (const key of Object.keys(prism.languages)) if (!builtIn.has(key)) delete prism.languages[key];
  return grammar;
}

export async function loadTokenizer(name: string): Promise<Tokenizer> {
  if (name === "go-html") return withGoActions(await loadTokenizer("markup"));
  if (name === "go-text") return withGoActions((text) => [{ kind: "x", text }]);
  const grammar = await buildGrammar(name);
  const nameClass = plainClassOf(name);
  return (code) => {
    const tokens: { kind: string; text: string }[] = [];
    const add = (kind: string, text: string): void => {
      const last = tokens.at(-1);
      // Prism's grammar for R knows no calls.
      if (name === "r" && last?.kind === "n" && text === "(") last.kind = "nf";
      if (last?.kind === kind) last.text += text;
      else if (text) tokens.push({ kind, text });
    };
    const walk = (token: PrismToken | PrismToken[], kind: string): void => {
      if (Array.isArray(token)) for (const child of token) walk(child, kind);
      else if (typeof token !== "string") {
        const text = typeof token.content === "string" ? token.content : "";
        walk(token.content, byOpening(classOf(name, token.type, token.alias, text, kind), text));
      } else if (kind || !nameClass) add(kind, token);
      else for (const [index, part] of token.split(/([\w$]+)/).entries()) add(index % 2 ? nameClass : "", part);
    };
    walk(prism.tokenize(code, grammar), "");
    return refine(name, tokens);
  };
}
