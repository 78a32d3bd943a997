import { expect, test } from "vitest";
import { build } from "./build.ts";
import { ask, pages, site } from "./sites.ts";

test("a partial may name another from where it is", async () => {
  const files = {
    "layouts/_partials/card/whole.html": '{{ partial "./part.html" }} {{ partialCached "../part.html" . }}',
    "layouts/_partials/card/part.html": "near",
    "layouts/_partials/part.html": "far",
  };
  expect(await ask("", files, '{{ partial "card/whole.html" . }}')).toBe("near far");
});

test("partialCached runs once for each variant", async () => {
  const files = { "layouts/_partials/echo.html": "{{ . }}" };
  const template = '{{ partialCached "echo" 1 "a" }}{{ partialCached "echo" 2 "a" }}{{ partialCached "echo" 3 "b" }}';
  expect(await ask("", files, template)).toBe("113");
});

test("a deferred block sees what a shortcode stored after it", async () => {
  const files = {
    "content/p.md": "---\n---\n{{< maths >}}",
    "layouts/_shortcodes/maths.html": '{{ .Page.Store.Set "maths" true }}',
    "layouts/page.html": '{{ with (templates.Defer (dict "data" $)) }}{{ .Store.Get "maths" }}{{ end }}{{ .Content }}',
  };
  expect((await site("", files)).files["p/index.html"]).toBe("true");
});

test("a summary from front matter is there as written too", async () => {
  const template = "{{ range .Pages }}{{ .RawSummary }} {{ .Summary }}{{ end }}";
  expect(await ask("", pages({ p: "summary: '*s*'" }), template)).toBe("*s* <em>s</em>");
});

test("partialCached tells apart variants that print alike", async () => {
  const files = {
    ...pages({ "a/index": "title: a", "b/index": "title: b" }),
    "content/a/cover.txt": "",
    "content/b/cover.txt": "",
    "layouts/_partials/echo.html": "{{ . }}",
  };
  const covers = `{{ range site.RegularPages }}{{ $cover := .Resources.Get "cover.txt" -}}
    {{ partialCached "echo" .Title $cover }}{{ partialCached "echo" .Title (dict "cover" $cover) }} {{ end }}`;
  expect(await ask("", files, covers)).toBe("aa bb");
});

test("sort and where reach the members that a term's entry embeds", async () => {
  const template = `{{ $terms := site.Taxonomies.tags.Alphabetical -}}
    {{ range sort $terms "Page.Title" "desc" }}{{ .Name }}{{ end }} {{ range where $terms "Page.Title" "X" }}{{ .Name }}{{ end }}`;
  expect(await ask("", pages({ a: "tags: [x, y]" }), template)).toBe("yx x");
});

test.each([
  ["printed alone", " {{ $json }}\n", (json) => json],
  ["printed twice among other text", "[{{ $json }},{{ $json }}]", (json) => `[${json},${json}]`],
  ["worked on", "{{ len $json }}", (json) => String(Buffer.byteLength(json))],
])("JSON of more than a megabyte is whole when it is %s", async (_, use, expected) => {
  const { files } = await build({
    "hugo.toml": 'outputs.home = ["json"]',
    "layouts/home.json": `{{ $all := slice }}{{ range seq 30 }}
{{- $all = $all | append (dict "n" . "text" (strings.Repeat 10000 (print "é<\\"\\x00" .))) }}
{{- end }}{{ $json := jsonify $all }}${use}`,
  });
  const items = Array.from({ length: 30 }, (_, n) => ({ n: n + 1, text: `é<"\0${n + 1}`.repeat(10_000) }));
  expect(files["index.json"] === expected(JSON.stringify(items).replaceAll("<", "\\u003c"))).toBe(true);
});
