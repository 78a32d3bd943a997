import { FILE_NAMES, NAMES } from "./language-names.ts";

function readGroups(text: string): Map<string, string> {
  const grammars = new Map<string, string>();
  for (const group of text.trim().split(/[|\n]/)) {
    const [grammar = "", names = ""] = group.split("=");
    for (const name of names.split(",")) grammars.set(name, grammar);
  }
  return grammars;
}

let tables: { names: Map<string, string>; files: Map<string, string> } | undefined;

/** The grammar for a language: "" if Chroma knows it and refractor does not, undefined if Chroma does not. */
export function findLanguage(language: string): string | undefined {
  if (language === "") return undefined;
  tables ??= { names: readGroups(NAMES), files: readGroups(FILE_NAMES) };
  const named = tables.names.get(language.toLowerCase()) ?? tables.files.get(language);
  if (named !== undefined || !language.includes(".")) return named;
  // Chroma takes anything else for a file's name, such as "main.go".
  const extension = language.slice(language.lastIndexOf(".") + 1);
  return tables.files.get(extension) ?? tables.names.get(extension);
}

export const canHighlight = (language: string): boolean => findLanguage(language) !== undefined;

/** The signs by which Chroma knows a language, with what each adds to its score. The first language wins a tie. */
const SIGNS: readonly (readonly [language: string, sign: RegExp, score: number])[] = [
  ["bash", /^#!.*\/bin\/(?:env )?(?:bash|zsh|sh|ksh)/m, 1],
  ["c++", /#include <[a-z_]+>/, 0.2],
  ["c++", /using namespace /, 0.4],
  ["c", /^[ \t]*#(?:include <|ifn?def )/m, 0.1],
  ["gdscript", /^export/, 0.1],
  ["gdscript3", /func _(?:ready|init|input|process|unhandled_input)/, 0.8],
  ["gdscript3", /extends |class_name |onready |load|setget|func [^_]/, 0.4],
  ["gdscript3", /var|const|enum|export|signal|tool/, 0.2],
  ["go", /package /, 0.1],
  ["go", /^(?=.*package )(?=.*fmt\.)/s, 0.4],
  ["mysql", /`[a-zA-Z_]\w*`/, 0.5],
  ["zed", /definition |relation /, 0.5],
  ["zed", /permission /, 0.25],
];

export function guessLanguage(code: string): string {
  const scores = new Map<string, number>();
  for (const [language, sign, score] of SIGNS) {
    if (sign.test(code)) scores.set(language, (scores.get(language) ?? 0) + score);
  }
  return [...scores].sort(([, a], [, b]) => b - a)[0]?.[0] ?? "fallback";
}
