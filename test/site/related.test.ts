import { expect, test } from "vitest";
import { ask, pages } from "./sites.ts";

const files = pages({
  a: "title: 'The big, red dog', date: 2021-06-01, tags: [x, y, all], keywords: [k]",
  b: "title: A Big cat, date: 2020-06-01, tags: [x, y, all]",
  c: "title: red-hot, date: 2021-01-01, tags: [Y, all], keywords: [k]",
  d: "title: A dog, date: 2022-01-01, tags: [x, all]",
});
const related = (toml: string, query = "$a") =>
  ask(toml, files, `{{ $a := site.GetPage "/a" }}{{ partial "paths" (site.RegularPages.Related ${query}) }}`);
const indices = (...all: string[]) => `related.threshold = 1\nrelated.indices = [${all.map((one) => `{ ${one} }`)}]`;
const TAGS = 'name = "tags", weight = 50';

test.each([
  ["by default, tags and keywords count, and newer pages are left out", "", "/b /c"],
  ["includeNewer", `related.includeNewer = true\n${indices(TAGS)}`, "/b /d /c"],
  ["cardinalityThreshold", indices(`${TAGS}, cardinalityThreshold = 80`), "/b"],
  ["toLower", indices(`${TAGS}, cardinalityThreshold = 80, toLower = true`), "/b /c"],
  ["a date's pattern", indices('name = "date", weight = 10, pattern = "01"'), "/b"],
  ["a negative weight", indices('name = "tags", weight = 10', 'name = "keywords", weight = -80'), "/b /c"],
  [
    "tokenize",
    `related.includeNewer = true\n${indices('name = "title", weight = 1, tokenize = true, toLower = true')}`,
    "/d /b",
  ],
  ["minTokenLength", indices('name = "title", weight = 1, tokenize = true, toLower = true, minTokenLength = 4'), ""],
])("%s", async (_, toml, expected) => {
  expect((await related(toml)) ?? "").toBe(expected);
});

test("a query may name its indices, or give keywords of its own", async () => {
  expect(await related("", '(dict "document" $a "indices" (slice "keywords"))')).toBe("/c");
  expect(await related("", '(dict "namedSlices" (slice (keyVals "tags" "x")))')).toBe("/d /a /b");
});

test("an index of fragments finds headings, and can filter them", async () => {
  const toml = indices('name = "refs", type = "fragments", applyFilter = true, weight = 80');
  const content = { ...pages({ a: "refs: [tea]" }), "content/b.md": "## Tea\n## Coffee", "content/c.md": "## Water" };
  const template = `{{ range site.RegularPages.Related (site.GetPage "/a") }}{{ .Path }}
    {{- range .HeadingsFiltered }}#{{ .ID }}{{ end }}{{ end }}`;
  expect(await ask(toml, content, template)).toBe("/b#tea");
});
