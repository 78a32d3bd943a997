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

/** The few signs by which Chroma knows a language. */
const SIGNS: readonly (readonly [language: string, test: (code: string) => boolean])[] = [
  ["bash", (code) => /^#!.*\/bin\/(?:env |)(?:bash|zsh|sh|ksh)/m.test(code)],
  ["go", (code) => code.includes("fmt.") && code.includes("package ")],
  [
    "gdscript3",
    (code) =>
      /func |extends |class_name |onready |preload|load|setget|var |const |enum |signal |tool|export/.test(code) &&
      /\b(?:func|var|const|enum|signal|tool|export|extends|load|preload)\b/.test(code),
  ],
  ["go", (code) => code.includes("package ")],
];

export function guessLanguage(code: string): string {
  return SIGNS.find(([, test]) => test(code))?.[0] ?? "fallback";
}
