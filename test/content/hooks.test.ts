import { expect, test } from "vitest";
import { render } from "./support.ts";

const config = `markup.goldmark.parser.attribute.block = true
markup.goldmark.extensions.passthrough = { enable = true, delimiters.inline = [["$", "$"]] }`;

test.each([
  [
    "link",
    '[*a*](/u "t")',
    "{{ .Destination }} {{ .Title }} {{ .Text }} {{ .PlainText }}",
    "<p>/u t <em>a</em> a</p>\n",
  ],
  ["image", "![a](/u) ![b](/v)", "{{ .Ordinal }}{{ .PlainText }}{{ .IsBlock }}", "<p>0afalse 1bfalse</p>\n"],
  ["heading", "## *H* {.c}", "{{ .Level }} {{ .Anchor }} {{ .Text }} {{ .Attributes.class }}", "2 h <em>H</em> c"],
  [
    "codeblock",
    '```go {n=1 style="x"}\na<b\n```',
    '{{ .Type }} {{ .Inner }} {{ printf "%T" .Attributes.n }} {{ .Options.style }}',
    "go a&lt;b float64 x",
  ],
  [
    "blockquote",
    "> [!TIP]+ T\n> b",
    "{{ .Type }} {{ .AlertType }} {{ .AlertTitle }} {{ if .AlertSign }}signed{{ end }} {{ .Text }}",
    "alert tip T signed <p>b</p>",
  ],
  ["passthrough", "a $x$", "{{ .Type }} {{ .Inner }}", "<p>a inline x</p>\n"],
  [
    "table",
    "|h|\n|-:|\n|*c*|",
    "{{ len .THead }}{{ range .TBody }}{{ range . }} {{ .Alignment }} {{ .Text }}{{ end }}{{ end }}",
    "1 right <em>c</em>",
  ],
])("gives a %s hook its context", async (kind, text, hook, expected) => {
  expect(await render(text, { config, templates: { [`render-${kind}`]: hook } })).toBe(expected);
});

test("places an element in the source, whatever the shortcodes before it wrote", async () => {
  const templates = { long: "1\n2\n3", "render-link": "{{ .Position.LineNumber }}:{{ .Position.ColumnNumber }}" };
  expect(await render("{{% long %}}\nab [l](/)", { templates })).toBe("<p>1\n2\n3\nab 4:4</p>\n");
});

test("tells a hook which page an included element came from", async () => {
  const templates = {
    include: '{{ (.Page.GetPage "/b").RenderShortcodes }}',
    "render-heading": "{{ .Page.Path }}{{ .PageInner.Path }} ",
  };
  expect(await render("{{% include %}}\n\n# A", { templates, other: "# B\n" })).toBe("/a/b /a/a ");
});

test("gives a fault in Markdown its file and line", async () => {
  await expect(render("a\n\n```go {a=}\n```")).rejects.toThrow(/^content\/a\.md:5:1: .*attributes/);
});

test("describes the headings as fragments", async () => {
  const layout = `{{ with .Fragments }}{{ .Identifiers.Contains "b" }} {{ .Identifiers.Count "z" }}
{{- range .Headings }} {{ .ID }}{{ range .Headings }}:{{ .Title }}{{ .Level }}{{ end }}{{ end }}
{{- " " }}{{ .HeadingsMap.b.Title }} {{ .ToHTML 2 2 true }}{{ end }}`;
  expect(await render("# A\n## B", { layout })).toBe(
    'true 0 a:B2 B <nav id="TableOfContents">\n  <ol>\n    <li><a href="#b">B</a></li>\n  </ol>\n</nav>',
  );
});
