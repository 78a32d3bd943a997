import fc from "fast-check";
import { expect, test } from "vitest";
import { MarkupError } from "../../src/markup/error.ts";
import { render } from "./support.ts";

test.for([
  ["quotes", `${"> ".repeat(5000)}a`],
  ["lists", `${"- ".repeat(5000)}a`],
  ["emphasis", `${"*".repeat(5000)}a${"*".repeat(5000)}`],
  ["images", `${"![".repeat(5000)}a${"](b)".repeat(5000)}`],
])("deeply nested %s are refused", async ([, source]) => {
  await expect(render(source)).rejects.toThrow("nested more than 100 levels deep");
});

test("text that would be read over and over is refused", async () => {
  await expect(render(`> # a\n${"b".repeat(100)}\n`.repeat(500))).rejects.toThrow("too much is nested");
});

test("a table that would grow vast is refused", async () => {
  await expect(render(`a\n${"-|".repeat(2000)}\n${"b\n".repeat(2000)}`)).rejects.toThrow("more than 100000 cells");
});

test.for(["[", "[a](", "*a ", "a_ ", "![[a]"])("a long run of %j stays text", async (unit) => {
  const source = unit.repeat(20_000).trim();
  expect(await render(source)).toBe(`<p>${source}</p>\n`);
});

test("bad attributes on a fence are an error at the fence", async () => {
  const error = await render("a\n\n```go {title='b'}\n```").catch((thrown) => thrown);
  expect(error).toBeInstanceOf(MarkupError);
  expect(error).toMatchObject({ offset: 3, reason: expect.stringContaining("{title='b'}") });
});

test("omitted HTML is reported, and omitted comments are not", async () => {
  let count = 0;
  await render("<div>\n\n<!-- a -->\n\nb <i>", {}, { onOmittedHtml: () => count++ });
  expect(count).toBe(2);
});

const PARTS = [
  ..."\n\n\n\t *_~`[]()<>\"'\\&|:!a",
  "- ",
  "1. ",
  "> ",
  "# ",
  "---",
  "~~~",
  "[^a]",
  "](",
  "<script>",
  "javascript:",
  "{.a}",
  "-|-",
  "www.a.org",
];

test("any text gives balanced tags, and no script", async () => {
  const sources = fc.array(fc.constantFrom(...PARTS), { maxLength: 40, size: "max" }).map((parts) => parts.join(""));
  const property = fc.asyncProperty(sources, async (source) => {
    const html = await render(source, {
      highlight: { codeFences: false },
      goldmark: { parser: { attribute: { block: true } } },
    });
    expect(html).not.toMatch(/<script|(?:href|src)="javascript:/);
    const open = [];
    for (const [, slash, name] of html.matchAll(/<(\/?)(?!hr|br|img|input)(\w+)/g)) {
      if (slash) expect(open.pop()).toBe(name);
      else open.push(name);
    }
    expect(open).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
