import { expect, test } from "vitest";
import { render } from "./support.ts";

const layout = "{{ .SummaryType }}|{{ .Summary }}|{{ .Truncated }}|{{ .ContentWithoutSummary }}";
const config = "summaryLength = 3";

test.each([
  ["one two\n\nthree four\n\nfive", {}, "auto|<p>one two</p>\n<p>three four</p>|true|<p>five</p>"],
  ["one two", {}, "auto|<p>one two</p>|false|"],
  ["> aa bb cc\n>\n> dd\n\nee", {}, "auto|<blockquote>\n<p>aa bb cc</p>\n<p>dd</p>\n</blockquote>|true|<p>ee</p>"],
  ["你好世界\n\n末", { isCjk: true }, "auto|<p>你好世界</p>|true|<p>末</p>"],
  ["a<!--more-->b", { summary: "S" }, "manual|<p>a</p>|true|<p>b</p>"],
  ["a\n\n<!--more-->\n", {}, "manual|<p>a</p>|false|"],
  ["<p>a</p><!--more--><p>b</p>", { markup: "html" }, "manual|<p>a</p>|true|<p>b</p>"],
  ["body", { summary: "S *x*" }, "frontmatter|S <em>x</em>|false|<p>body</p>\n"],
  ["<p>a</p>", { summary: "*x*", markup: "html" }, "frontmatter|<em>x</em>|false|<p>a</p>"],
  ["<!--more-->\nb", { summary: "S" }, "frontmatter|S|true|<p>b</p>"],
  ["", {}, "frontmatter||false|"],
])("summarises %j with %j", async (text, source, expected) => {
  expect(await render(text, { layout, config, ...source })).toBe(expected);
});

test("takes the divider out of the content", async () => {
  expect(await render("a <!--more--> b")).toBe("<p>a</p>\n<p>b</p>");
});

test.each([
  ["", "", "0 0 0 0"],
  ["w ".repeat(212), "", "212 300 1 431"],
  ["w ".repeat(213), "", "213 300 2 433"],
  ["你好 ab", "", "2 100 1 17"],
  ["你好 ab", "hasCJKLanguage = true", "3 100 1 17"],
  ["好".repeat(501), "hasCJKLanguage = true", "501 600 2 1511"],
])("counts words, minutes and bytes (%#)", async (text, config, expected) => {
  const layout = "{{ .WordCount }} {{ .FuzzyWordCount }} {{ .ReadingTime }} {{ .Len }}";
  expect(await render(text, { layout, config })).toBe(expected);
});
