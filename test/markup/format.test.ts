import { expect, test } from "vitest";
import { formatNamed, storedFormat, storeFormat } from "../../src/markup/format.ts";
import { liveSite } from "../support/live-site.ts";

test.for([
  ["a.rst", "Text", /content\/a\.rst.*reStructuredText.*rst2html/],
  ["a.pdc", "Text", /content\/a\.pdc.*Hugo runs pandoc/],
  ["a.md", "---\nmarkup: pandoc\n---\n", /content\/a\.md.*Hugo runs pandoc/],
  ["a.md", "---\nmarkup: textile\n---\n", /content\/a\.md.*"textile"; use one of markdown, html/],
])("%s with %j is refused by name", async ([name, text, message]) => {
  await expect(liveSite({ "hugo.toml": "", [`content/${name}`]: text })).rejects.toThrow(message);
});

test("an entry of stored format 1 says HTML with a flag", () => {
  expect([{ isHtml: true }, {}].map((stored) => storedFormat(stored).name)).toEqual(["html", "markdown"]);
  expect(storeFormat(formatNamed("HTM"))).toEqual({ format: "html" });
});
