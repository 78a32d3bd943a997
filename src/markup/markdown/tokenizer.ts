import { Lexer, type Token, Tokenizer, type Tokens } from "marked";

/** CommonMark starts an HTML block at these, and Goldmark does not. */
export const NOT_HTML = /^ *<(?:![a-z]|\/(?:script|pre|style)\b)/;

/**
 * marked's tokenizer reads code, headings, rules, raw HTML, autolinks and a table's delimiter row. The other constructs
 * have rules in `block/` and `inline/`, and test/markup/marked.test.ts shows why each needs one.
 */
class GoldmarkTokenizer extends Tokenizer {
  override html(source: string): Tokens.HTML | undefined {
    return NOT_HTML.test(source) ? undefined : super.html(source);
  }
}

/** marked would queue the text of each heading and cell for its own inline loop, and keep it there. */
class LeafLexer extends Lexer {
  override inline(): Token[] {
    return [];
  }
}

export const tokenizer = new GoldmarkTokenizer();
tokenizer.lexer = new LeafLexer({ gfm: true, tokenizer });

/** Hides what is white space to JavaScript, and so to marked, but a letter to Goldmark. The length stays. */
export const maskSpaces = (text: string): string => text.replace(/[^\S \t\n]/g, "\ufffd");
