import { decodeText } from "../data/text.ts";
import type { Files } from "../passes/needs.ts";

export interface ModuleVersion {
  readonly path: string;
  readonly version: string;
}

/** What Hugo uses of a go.mod or go.work file (https://go.dev/ref/mod#go-mod-file). */
export interface GoMod {
  readonly module: string | undefined;
  readonly requires: ModuleVersion[];
  readonly excludes: ModuleVersion[];
  /** `from.version` is "" for any, and `to.version` is "" for a folder. */
  readonly replaces: { readonly from: ModuleVersion; readonly to: ModuleVersion }[];
  readonly uses: string[];
}

export function parseGoMod(text: string): GoMod {
  const lines: string[][] = [];
  let block: string | undefined;
  for (const line of text.split("\n")) {
    const words = (line.replace(/(^|\s)\/\/.*/, "").match(/"[^"]*"|[()]|[^\s()]+/g) ?? []).map((word) =>
      word.replaceAll('"', ""),
    );
    if (words[1] === "(" && words[2] !== ")") block = words[0];
    else if (words[0] === ")") block = undefined;
    else if (words.length > 0 && words[1] !== "(") lines.push(block ? [block, ...words] : words);
  }
  const linesOf = (verb: string) => lines.filter(([first]) => first === verb).map((words) => words.slice(1));
  const versioned = ([path = "", version = ""]: string[]): ModuleVersion => ({ path, version });
  return {
    module: linesOf("module")[0]?.[0],
    requires: linesOf("require").map(versioned),
    excludes: linesOf("exclude").map(versioned),
    replaces: linesOf("replace").map((words) => {
      const arrow = words.indexOf("=>");
      return { from: versioned(words.slice(0, arrow)), to: versioned(words.slice(arrow + 1)) };
    }),
    uses: linesOf("use").flat(),
  };
}

export function readGoMod(files: Files, path: string): GoMod | undefined {
  const entry = files.get(path);
  return entry && parseGoMod(decodeText(files.read(entry)));
}
