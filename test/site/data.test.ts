import { describe, expect, test } from "vitest";
import { ask, NO_TAXONOMIES, pages, site, TWO_LANGUAGES, urls } from "./sites.ts";

test("data files merge by folder, and the site's beat a theme's", async () => {
  const files = {
    "data/shop.toml": "open = true",
    "data/shop/staff.json": '["a"]',
    "themes/t/data/shop.yaml": "open: false\ncity: Oslo",
  };
  expect(await ask('theme = "t"', files, "{{ hugo.Data }}")).toBe("map[shop:map[city:Oslo open:true staff:[a]]]");
});

describe("a content adapter", () => {
  test("adds sections, pages and resources, which join lists and taxonomies", async () => {
    const adapter = `{{ .AddPage (dict "path" "sf" "kind" "section" "cascade" (dict "params" (dict "shelf" 3))) }}
      {{ $content := dict "value" "*Sand*" }}{{ $dates := dict "date" (time "2020-01-02") }}
      {{ .AddPage (dict "path" "sf/Dune One" "content" $content "dates" $dates "params" (dict "tags" (slice "dry"))) }}
      {{ .AddResource (dict "path" "sf/dune-one/map.txt" "title" "Map" "content" (dict "value" "dunes")) }}`;
    const layout = "{{ .Lastmod.Year }} {{ .Params }} {{ range .Resources }}{{ .Title }} {{ end }}{{ .Content }}";
    const built = await site('taxonomies.tag = "tags"', { "content/books/_content.gotmpl": adapter }, layout);
    expect(urls(built)).toBe("/ /books/ /books/sf/ /books/sf/dune-one/ /books/sf/dune-one/map.txt /tags/ /tags/dry/");
    expect(built.files["books/sf/dune-one/index.html"]).toBe("2020 map[shelf:3 tags:[dry]] Map <p><em>Sand</em></p>");
  });

  test("runs for each language when it asks to", async () => {
    const adapter = '{{ .EnableAllLanguages }}{{ .AddPage (dict "path" "p" "title" .Site.Language.Name) }}';
    const { files } = await site(TWO_LANGUAGES, { "content/_content.gotmpl": adapter }, "{{ .Title }}");
    expect([files["p/index.html"], files["de/p/index.html"]]).toEqual(["en", "de"]);
  });
});

describe("pages from data, which Hugo needs a second project for", () => {
  const RETURNED = '{{ return slice (dict "destination" "a" "data" (dict "title" hugo.Data.t.title) "body" "*b*") }}';

  test.each([
    ["json", '[{"destination": "a", "data": {"title": "A"}, "body": "*b*"}]'],
    ["yaml", '- {destination: a, data: {title: A}, body: "*b*"}'],
    ["toml", '[[entries]]\ndestination = "a"\nbody = "*b*"\ndata.title = "A"'],
    ["hugo", RETURNED],
    ["html", RETURNED],
  ])("_content.%s", async (extension, text) => {
    const files = { [`content/s/_content.${extension}`]: text, "data/t.toml": 'title = "A"' };
    const built = await site(`ignoreFiles = ['_content.html$']\n${NO_TAXONOMIES}`, files, "{{ .Title }}{{ .Content }}");
    expect(urls(built)).toBe("/s/ /s/a/");
    expect(built.files["s/a/index.html"]).toBe("A<p><em>b</em></p>");
  });

  test("a destination with an extension is from the root, and may be a data file", async () => {
    const entries =
      "[{destination: other/b.md}, {destination: data/shop.json, data: {City: Oslo}}, {destination: kept}]";
    const files = { "content/s/_content.yaml": entries, ...pages({ "s/kept": "title: File" }) };
    const template = "{{ hugo.Data.shop.City }}{{ range site.RegularPages }} {{ .Path }}{{ .Title }}{{ end }}";
    expect(await ask("", files, template)).toBe("Oslo /other/b /s/keptFile");
  });
});
