import type { Need, Needs } from "../../passes/needs.ts";
import type { CodeToken, Tokenizer } from "./token-classes.ts";

/** Longer code gets no colour. A pattern's time can grow with the square of a line's length. */
const MAX_CODE_LENGTH = 50_000;
const MAX_LINE_LENGTH = 2_000;

function tokenizerFor(grammar: string): Need<Tokenizer> {
  return {
    key: `markdown:grammar:${grammar}`,
    load: async () => (await import("./tokenizers.ts")).loadTokenizer(grammar),
    weigh: () => 100_000,
  };
}

export function tokenize(written: string, grammar: string, needs: Needs): CodeToken[] {
  const code = written.replace(/\r\n?/g, "\n");
  const fits = code.length <= MAX_CODE_LENGTH && code.split("\n").every((line) => line.length <= MAX_LINE_LENGTH);
  const tokenizer = grammar && fits ? needs.want(tokenizerFor(grammar)) : undefined;
  return tokenizer ? tokenizer(code) : [{ kind: "", text: code }];
}
