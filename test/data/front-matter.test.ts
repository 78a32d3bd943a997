import fc from "fast-check";
import { expect, test } from "vitest";
import { splitFrontMatter } from "../../src/data/front-matter.ts";
import { SiteError } from "../../src/support/error.ts";

test.each([
  ["---\ntitle: A\n---\nBody", "yaml", 4],
  ["\n\n---  \ntitle: A\n---\t \nBody", "yaml", 6],
  ["\uFEFF---\r\ntitle: A\r\n---\r\nBody", "yaml", 4],
  ["--- # note\ntitle: A\n---\nBody", "yaml", 4],
  ['+++\ntitle = "A"\n+++\nBody', "toml", 4],
  ['{"title": "A", "b": "\\"}"}\nBody', "json", 2],
])("%j", (text, format, bodyLine) => {
  const page = splitFrontMatter(text, "a.md");
  expect(page).toMatchObject({ format, body: "Body", bodyLine });
  expect(page.data.get("title")).toBe("A");
});

test.each(["", "Text", "- a list", "{{< note >}}", "# Title"])("%j has no front matter", (text) => {
  expect(splitFrontMatter(text, "a.md")).toMatchObject({ format: undefined, data: new Map(), body: text, bodyLine: 1 });
});

test.each(["---\n---", "---\n# note\n---\n", "+++\n+++\n"])("%j is empty", (text) => {
  expect(splitFrontMatter(text, "a.md")).toMatchObject({ data: new Map(), body: "" });
});

test("a block at the end keeps its line break", () => {
  expect(splitFrontMatter("---\na: |\n  b\n---\n", "a.md").data.get("a")).toBe("b\n");
});

test.each([
  ["\n---\na: 1\nb: c: d\n---", "a.md:4:5: invalid YAML"],
  ["+++\na = 1\nb = \n+++", "a.md:3:5: invalid TOML"],
  ["---\ndraft: true\n", "a.md:1: the front matter never ends"],
  ["---js\n{ a: 1 }\n---", "alone on its line"],
  ["---\njust text\n---", "a.md:2: front matter must be a set of fields"],
  ["#+TITLE: A", "Org front matter is not supported"],
])("%j is refused", (text, message) => expect(() => splitFrontMatter(text, "a.md")).toThrow(message));

test("its size is limited", () => {
  expect(() => splitFrontMatter(`---\na: ${"x".repeat(2 ** 20)}\n---`, "a.md")).toThrow("over 1 MB");
});

test("any text gives its own end as the body, or a SiteError", () => {
  const piece = fc.constantFrom("---", "+++", "\n", " ", "{", "}", '"', "\\", "a", ": ", "=", "1", "#", "[", "&", "*");
  const splits = (pieces) => {
    const text = pieces.join("");
    try {
      const { body, bodyLine } = splitFrontMatter(text, "a.md");
      return text.endsWith(body) && text.slice(0, text.length - body.length).split("\n").length === bodyLine;
    } catch (error) {
      return error instanceof SiteError;
    }
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 20, size: "max" }), splits), { seed: 1, numRuns: 2000 });
});
