import fc from "fast-check";
import matter from "gray-matter";
import { expect, test } from "vitest";
import { splitFrontMatter } from "../../src/data/front-matter.ts";
import { writePage } from "../../src/data/write-page.ts";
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

test("gray-matter's cache stays empty, and its engine for JavaScript never runs", () => {
  const script = "---js\n{ a: (globalThis.hasRun = true) }\n---\n";
  expect(() => splitFrontMatter(script, "a.md")).toThrow("alone on its line");
  expect(splitFrontMatter(writePage({ a: 1 }, script), "a.md").body).toBe(script);
  expect(globalThis.hasRun).toBeUndefined();
  expect(matter.cache).toEqual({});
});

test.each([
  ["yaml", '---\ntitle: "A"\ntags: ["b", "1"]\nweight: 2\n---\nBody\n'],
  ["toml", '+++\ntitle = "A"\ntags = [ "b", "1" ]\nweight = 2\n+++\nBody\n'],
  ["json", '{\n  "title": "A",\n  "tags": [\n    "b",\n    "1"\n  ],\n  "weight": 2\n}\nBody\n'],
])("a page is written with %s front matter, in the order given", (format, text) => {
  expect(writePage({ title: "A", tags: ["b", "1"], slug: undefined, weight: 2 }, "Body", format)).toBe(text);
});

test.each([
  ["yaml", "---\nratio: 1.0\nbig: 9007199254740993\nnone: null\nparams: {a: [1.5, true]}\n---\n"],
  ["toml", "+++\ndate = 2024-05-06T07:08:09+02:00\nday = 2024-05-06\nratio = 1.0\n[params]\na = 1\n+++\n"],
])("%s front matter that was read is written with the same types", (format, text) => {
  const { data } = splitFrontMatter(text, "a.md");
  expect(splitFrontMatter(writePage(data, "", format), "a.md")).toMatchObject({ data, body: "" });
});

test("any text that is written is read back, and no body is taken for front matter", () => {
  const piece = fc.constantFrom("---", "+++", "\n", " ", "{", "}", '"', "'", "\\", "a", ": ", "1_0", "#", "é", "<<");
  const text = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(""));
  const format = fc.constantFrom("yaml", "toml", "json");
  const property = fc.property(fc.dictionary(text, text, { maxKeys: 3 }), text, format, (fields, body, format) => {
    const page = splitFrontMatter(writePage(fields, `${body}\n`, format), "a.md");
    expect([Object.fromEntries(page.data), page.body]).toEqual([{ ...fields }, `${body}\n`]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
