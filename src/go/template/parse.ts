import type { Tree } from "./ast.ts";
import { forEachOperand } from "./inspect.ts";
import { Parser } from "./parser.ts";

export interface ParsedTemplate {
  readonly root: Tree;
  /** From `define` and `block`. */
  readonly defines: Map<string, Tree>;
  /** Only space and comments come before a `define`: Hugo's sign that a layout needs a base template. */
  readonly startsWithDefine: boolean;
  /** It reads `.Inner` or `.InnerDeindent`. */
  readonly usesInner: boolean;
}

function startsWithDefine(text: string): boolean {
  const skippable = /\s+|\{\{(?:-\s)?\/\*.*?\*\/(?:\s-)?\}\}/sy;
  let at = 0;
  while (skippable.test(text)) at = skippable.lastIndex;
  return /^\{\{-?\s*define\b/.test(text.slice(at));
}

function usesInner(tree: Tree): boolean {
  let found = false;
  forEachOperand(tree, (operand) => {
    if (operand.kind !== "field" || operand.receiver.kind === "function") return;
    found ||= operand.name === "Inner" || operand.name === "InnerDeindent";
  });
  return found;
}

export function parse(text: string, file: string): ParsedTemplate {
  const parser = new Parser({ file, text });
  const root = parser.root();
  const { defines } = parser;
  return {
    root,
    defines,
    startsWithDefine: startsWithDefine(text),
    usesInner: text.includes(".Inner") && [root, ...defines.values()].some(usesInner),
  };
}
