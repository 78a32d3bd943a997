import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { GRAMMARS } from "../../src/markup/highlight/grammars.ts";
import { FILE_NAMES, NAMES } from "../../src/markup/highlight/language-names.ts";
import { findLanguage } from "../../src/markup/highlight/languages.ts";
import { applyRule, nested, scan } from "../../src/markup/highlight/rule.ts";
import { loadTokenizer, RULES } from "../../src/markup/highlight/tokenizers.ts";

const CASES = [
  ...readFileSync(new URL("highlight-cases.txt", import.meta.url), "utf8").matchAll(
    /^=== (.+)\n([\s\S]*?\n)--> (.+)/gm,
  ),
].map((match) => match.slice(1));

const tokenize = async (language, code) => (await loadTokenizer(findLanguage(language)))(code);
const textOf = (tokens) => tokens.map(({ text }) => text).join("");
const show = (tokens) =>
  tokens
    .flatMap(({ kind, text }) => (text.match(/\S+/g) ?? []).map((run) => (kind ? `${kind}:${run}` : run)))
    .join(" ");

test("each name of a language leads to rules or a grammar", () => {
  const named = new Set(`${NAMES}${FILE_NAMES}`.match(/(?<=^|\|)[^=|\n]+(?==)/gm));
  expect([...named].filter((name) => !(name in RULES || name in GRAMMARS))).toEqual(["go-html", "go-text"]);
});

describe("rules", () => {
  test.each(CASES)("%s has Hugo's classes: %j", async (language, code, expected) => {
    expect(show(await tokenize(language, code))).toBe(expected);
  });

  test("each language with rules has a case", () => {
    const covered = CASES.map(([language]) => findLanguage(language));
    expect(Object.keys(RULES).filter((name) => !covered.includes(name))).toEqual([]);
  });

  test("any text is kept, and no character is cut in two", async () => {
    const tokenizers = await Promise.all(Object.keys(RULES).map(loadTokenizer));
    const piece = fc.constantFrom(..."\"'`\\/*#$<>(){}[]:=@-. \na1é😀", "/*", "$(", "<a ", '"""');
    const property = fc.property(fc.string({ unit: piece, maxLength: 30, size: "max" }), (code) => {
      const results = tokenizers.map((tokenizer) => tokenizer(code));
      expect(new Set(results.map(textOf))).toEqual(new Set([code]));
      expect(results.flat().filter(({ text }) => !text.isWellFormed())).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("a comment that is never closed is code", async () => {
    expect(show(await tokenize("go", "a /* b"))).toBe("nx:a o:/* nx:b");
  });

  test("code inside code is read to a depth of four", () => {
    const brackets = scan([/(\()(.*)(\))/, "p", nested(() => brackets), "p"]);
    expect(show(applyRule(brackets, "((((((a))))))"))).toBe("p:((((( (a) p:)))))");
  });

  test("a search ends when it has read the same text too often", () => {
    const rule = scan([/"[^"]*"/, "s"], [/#[\s\S]*/, "c"]);
    expect(applyRule(rule, '"#" '.repeat(50)).at(-2)).toEqual({ kind: "s", text: '"#"' });
    expect(applyRule(rule, '"#" '.repeat(500)).at(-1).text).toContain('"#"');
  });
});

describe("Prism's grammars", () => {
  test("each loads and keeps the text, and none changes another", { timeout: 60_000 }, async () => {
    const code = '<style>a { b: "c" }</style> # d\nf(2) // e\n';
    const before = await tokenize("django", code);
    for (const name of Object.keys(GRAMMARS)) expect(textOf((await loadTokenizer(name))(code)), name).toBe(code);
    expect(await tokenize("django", code)).toEqual(before);
  });

  test("long code is coloured as its parts are", async () => {
    const part = '/* a\n b */\nval c = "d"\n';
    expect(show(await tokenize("scala", part.repeat(500)))).toBe(
      Array(500)
        .fill(show(await tokenize("scala", part)))
        .join(" "),
    );
  });
});
