import fc from "fast-check";
import { expect, test } from "vitest";
import { compileGlob, compileGlobList } from "../../src/data/glob.ts";

test.each([
  ["a/*.md", "A/Page.MD", true],
  ["a/*/b", "a/x/y/b", false],
  ["a/**/b", "a/x/y/b", true],
  ["a/**/b", "a/b", false],
  ["**.js", "a/b.js", true],
  ["?at", "/at", false],
  ["?", "😀", true],
  ["f.[a-cx]", "f.b", true],
  ["f.[!a-c]", "f.b", false],
  ["{/a,/a/**}", "/a", true],
  ["{/a,/a/**}", "/ab", false],
  ["{**/,}.{git,x{y,z}}", ".xz", true],
  ["a\\*,}", "a*,}", true],
  ["", "", true],
])("%s on %s is %s", (pattern, text, expected) => expect(compileGlob(pattern)(text)).toBe(expected));

test.each(["{a,b", "[a"])("%s is refused", (pattern) => expect(() => compileGlob(pattern)).toThrow("close it"));

test("many wildcards do not backtrack", () => expect(compileGlob(`${"*a".repeat(40)}b`)("a".repeat(500))).toBe(false));

test("the first glob of a list that matches decides", () => {
  expect(["a.md", "b.md", "c.txt"].map(compileGlobList(["! a*", "*.md"]))).toEqual([false, true, false]);
  expect(["a.md", "c.txt"].map(compileGlobList(["! a*"]))).toEqual([false, true]);
});

test("it agrees with a regular expression", () => {
  const parts = { a: "a", "/": "/", "*b": "[^/]*b", "**a": ".*a", "?": "[^/]", "[!a]": "[^a]", "{a,b/,}": "(?:a|b/|)" };
  const texts = fc.string({ unit: fc.constantFrom("a", "b", "/"), maxLength: 6 });
  const agrees = (keys, text) =>
    compileGlob(keys.join(""))(text) === new RegExp(`^${keys.map((key) => parts[key]).join("")}$`).test(text);
  const patterns = fc.array(fc.constantFrom(...Object.keys(parts)), { maxLength: 4 });
  fc.assert(fc.property(patterns, texts, agrees), { seed: 1, numRuns: 2000 });
});
