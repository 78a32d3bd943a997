import { expect, test } from "vitest";
import { decodeData } from "../../src/data/data.ts";
import { build } from "../site/build.ts";

const WORDS = { "Windows-1251": "\xd7\xe0\xe9", GBK: "\xc2\xcc\xb2\xe8", "Shift-JIS": "\x82\xa8\x92\x83" };

test.each(Object.entries(WORDS))("each file in %s is named as not UTF-8", async (_, word) => {
  const texts = {
    "hugo.toml": `title = "${word}"`,
    "config/_default/params.yaml": `drink: ${word}`,
    "data/a.json": `["${word}"]`,
    "data/b.csv": `a,${word}`,
    "assets/c.csv": `a,${word}`,
    "assets/d.csv": `a,${word}`,
    "e.csv": `a,${word}`,
    "i18n/en.toml": `tea = "${word}"`,
    "layouts/home.html": `${word} {{ resources.Get "c.csv" | unmarshal }} {{ (resources.Get "d.csv").Content | unmarshal }}
      {{ readFile "e.csv" | unmarshal }}`,
  };
  const { warnings } = await build(
    Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, Buffer.from(text, "latin1")])),
  );
  const named = warnings.flatMap((warning) => /^(.*) is not in UTF-8/.exec(warning)?.[1] ?? []);
  expect(named.sort()).toEqual(Object.keys(texts).sort());
});

test.each([
  ["Dish;Price\nSoup;4,5", /a.csv:2: .* seems to use ";"/],
  ['"Dish"\t"Price"\n"Soup"\t4', /a.csv:1: .* seems to use "\\t"/],
  ["Dish,Price\nSoup,4,5", /a.csv:2: .* delimiter is ",": put quotes/],
])("the error for %j names the delimiter", (text, message) => {
  expect(() => decodeData(text, "csv", "a.csv")).toThrow(message);
});

test("a date with slashes is read if its year comes first", async () => {
  const { files } = await build({
    "content/a.md": "---\ndate: 2024/11/13\nlastmod: 2025/1/2 14:33:00\n---\n",
    "layouts/page.html": "{{ .Date }}, {{ .Lastmod }}",
  });
  expect(files["a/index.html"]).toMatch(/^2024-11-13 00:00:00 .*, 2025-01-02 14:33:00 /);
});
