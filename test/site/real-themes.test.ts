import sharp from "sharp";
import { expect, test } from "vitest";
import { asText, contentsOf, openLocalSite } from "../../src/cli/local/site.ts";
import { Progress } from "../../src/cli/terminal.ts";
import { writeSite } from "../support/folders.ts";

function open(config, files) {
  const folder = writeSite({ "hugo.toml": `baseURL = "https://example.org/"\n${config}`, ...files });
  return openLocalSite(folder, { hugoOnly: true }, new Progress());
}

/** Every file of a site as text, and its warnings. */
async function build(config, files) {
  const { edition, context } = await open(config, files);
  const site = {};
  for await (const { file, output } of edition.walk(context))
    site[file] = asText((await contentsOf(context, output)) ?? "");
  return { ...site, warnings: context.warnings.map(({ message }) => message) };
}

const home = async (layout, files = {}, config = "") =>
  (await build(config, { "layouts/home.html": layout, ...files }))["index.html"];
const page = (frontMatter) => `---\n${frontMatter}\n---\n`;

test("a menu entry's params may be a list of tables", async () => {
  const config = '[[menus.main]]\nname = "Feed"\nparams = [{ Format = "rss" }]';
  expect(await home("{{ range site.Menus.main }}{{ .Params.format }}{{ end }}", {}, config)).toBe("rss");
});

test("a feed sees what the page's HTML layout stored", async () => {
  const site = await build("", {
    "layouts/home.html": '{{ .Store.Set "style" "main.css" }}home',
    "layouts/home.rss.xml": '{{ .Store.Get "style" }}',
  });
  expect(site["index.xml"]).toBe("main.css");
});

test("a cached partial keeps what it gave on a list's first page, unless its key tells the pages apart", async () => {
  const site = await build("pagination.pagerSize = 1", {
    "content/a.md": page("title: A"),
    "content/b.md": page("title: B"),
    "layouts/_partials/number.html": "{{ .Paginator.PageNumber }}",
    "layouts/home.html":
      '{{ partialCached "number" . .RelPermalink }} {{ partialCached "number" . .Paginator.URL "" }}',
  });
  expect([site["index.html"], site["page/2/index.html"]]).toEqual(["1 1", "1 2"]);
});

test.each([
  ["{{ len .RegularPages }} {{ len .Pages }}", "1 1", "1"],
  ["{{ len .Pages }} {{ len .RegularPages }}", "2 2", "2"],
])("a term has one list of pages in all its outputs: %s", async (layout, html, feed) => {
  const site = await build("", {
    "content/notes/_index.md": page("tags: [x]"),
    "content/notes/a.md": page("tags: [x]"),
    "layouts/term.html": layout,
    "layouts/term.rss.xml": "{{ len .Pages }}",
  });
  expect([site["tags/x/index.html"], site["tags/x/index.xml"]]).toEqual([html, feed]);
});

test("a term is spelt by its pages' paths, not their dates, and a taxonomy's title by no capitals of its own", async () => {
  const site = await build('taxonomies.tag = "myTags"', {
    "content/a.md": page("mytags: [CSS]\ndate: 2020-01-01"),
    "content/b.md": page("mytags: [cSs]\ndate: 2022-01-01"),
    "content/c.md": page("mytags: [css]\ndate: 2021-01-01"),
    "layouts/list.html": "{{ .Title }}|{{ .Data.Term }}",
  });
  expect([site["mytags/index.html"], site["mytags/css/index.html"]]).toEqual(["Mytags|", "CSS|css"]);
});

test.each([
  ["zh", "[1 ab a中 β я あ 啊 写 一 隐 中]"],
  ["zh-tw", "[1 ab a中 β я あ 一 中 写 啊 隐]"],
  ["ja", "[1 ab a中 β я あ 啊 隐 一 写 中]"],
  ["ru", "[1 ab a中 β я あ 一 中 写 啊 隐]"],
])("%s sorts within scripts, but does not put its own first", async (language, sorted) => {
  const layout = '{{ sort (split "中 隐 я a中 一 写 β 啊 ab あ 1" " ") }}';
  expect(await home(layout, {}, `defaultContentLanguage = "${language}"`)).toBe(sorted);
});

test("Han characters sort by code point in a language that has no order for them", async () => {
  expect(await home('{{ sort (split "最 竟 叠 网 宇" " ") }}')).toBe("[叠 宇 最 竟 网]");
});

test("a date style does not pad the year", async () => {
  expect(await home('{{ time.Format ":date_long" .Date }}')).toBe("January 1, 1");
});

test("git's markers are published among static files, and other dot-files are not", async () => {
  const site = await build("", { "static/img/.gitkeep": "kept", "static/.env": "secret" });
  expect([site["img/.gitkeep"], site[".env"]]).toEqual(["kept", undefined]);
});

test("a stray line after draft: false gives a warning", async () => {
  const site = await build("", { "content/a.md": page("draft: false\n  - stray"), "layouts/page.html": "shown" });
  expect(site["a/index.html"]).toBe("shown");
  expect(site.warnings).toContainEqual(expect.stringContaining("indented line"));
});

test("a JPEG's colours are Hugo's to the digit", async () => {
  const flat = sharp({ create: { width: 16, height: 16, channels: 3, background: "#d0cecc" } });
  const files = { "assets/flat.jpg": await flat.jpeg({ quality: 100 }).toBuffer() };
  expect(await home('{{ (resources.Get "flat.jpg").Colors }}', files)).toBe("[#d0cecd]");
});

test("a GoAT fence is drawn", async () => {
  const site = await build("", {
    "layouts/home.html": "{{ .Content }}",
    "content/_index.md": "```goat\n-->\n```",
  });
  expect(site["index.html"]).toMatch(/viewBox="0 0 32 25">.*<path d='M 0,0 L 16,0'/s);
});

test("what resources.PostProcess holds is not escaped", async () => {
  const layout = '{{ (resources.FromString "a.html" "<b>" | resources.PostProcess).Content }}';
  expect((await build("", { "layouts/home.html": layout }))["index.html"]).toBe("<b>");
});

test("a QR code has Hugo's URL", async () => {
  const site = await build("", { "layouts/home.html": '{{ (images.QR "https://gohugo.io").RelPermalink }}' });
  expect(site["index.html"]).toBe("/qr_924bf7d80a564b23.png");
});

test("lists from data files have no item type", async () => {
  const layout = '{{ printf "%T %T" hugo.Data.a.b (slice "c") }}';
  const site = await build("", { "layouts/home.html": layout, "data/a.yaml": "b: [c]" });
  expect(site["index.html"]).toBe("[]interface {} []string");
});

test("an OpenAPI document has Go's types", async () => {
  const document = `openapi: 3.0.0
info: { title: A, version: "1" }
paths: { /a: { get: { responses: {} } } }
components: { schemas: { Name: { type: string } }, examples: { One: { value: uno } } }`;
  const layout = `{{ with resources.Get "api.yaml" | openapi3.Unmarshal -}}
    {{ (.Paths.Value "/a").Get.Parameters | append (slice 1 2) | len }} {{ .Components.Schemas.Name.Value.Type.Slice }}
    {{- .Components.Examples.One.Value.Value }}
  {{- end }}`;
  expect(await home(layout, { "assets/api.yaml": document })).toBe("2 [string]uno");
});

test("a slash in a title does not split a permalink, and one in a slug does", async () => {
  const files = { "content/p/a.md": page("title: 9/11 / later"), "content/p/b.md": page("title: B\nslug: d/e") };
  const layout = "{{ range site.RegularPages }}{{ .RelPermalink }} {{ end }}";
  expect(await home(layout, files, 'permalinks.p = "/:slug/"')).toBe("/9-11-later/ /d/e/ ");
});

test("a table among a page's tags costs it them all, with a warning", async () => {
  const site = await build("", { "content/a.md": page("tags:\n- one\n- two: true"), "layouts/term.html": "term" });
  expect(site["tags/one/index.html"]).toBeUndefined();
  expect(site.warnings).toContainEqual(expect.stringContaining("tags holds more than words"));
});

test("`with partial` that finds nothing leaves Hugo's mark in a tag, and nothing in text", async () => {
  const layout = '<p id="a"{{ with partial "none" }} dir="ltr"{{ end }}>{{ with partial "none" }}x{{ end }}</p>';
  expect(await home(layout, { "layouts/_partials/none.html": '{{ return "" }}' })).toBe('<p id="a"ZgotmplZ></p>');
});

test("hooks see all that the layout stored before it asked for the text", async () => {
  const site = await build("", {
    "content/a.md": `${page("title: A")}# Heading`,
    "layouts/_markup/render-heading.html": '{{ (.Page.Store.Get "params").mark }}{{ .Page.Store.Get "count" }}',
    "layouts/page.html": '{{ .Store.SetInMap "params" "mark" "#" }}{{ .Store.Add "count" 1 }}{{ .Content }}',
  });
  expect(site["a/index.html"]).toBe("#1");
});

test("an address that an older Hugo wrote leads to its page", async () => {
  const { edition, context } = await open('permalinks.p = "/:title/"', {
    "content/p/a.md": page("title: In 1/2 a day\ntags: [Series - One]"),
    "content/p/b.md": page("title: Not/yet\ndraft: true"),
    "layouts/all.html": "page",
  });
  const paths = ["/in-1/2-a-day/", "/tags/series-one/", "/tags/series-one/index.xml", "/not/yet/"];
  const answers = await Promise.all(paths.map((path) => edition.respond(context, path)));
  expect(answers.map((answer) => answer.location ?? answer.status)).toEqual([
    "/in-1-2-a-day/",
    "/tags/series---one/",
    "/tags/series---one/index.xml",
    404,
  ]);
});

test("what Hugo has removed or shut off still works, with a warning that names the remedy", async () => {
  const layout = '{{ in (.Site.Language.Get "disableKinds") "RSS" }} [{{ getenv "MODE" }}]';
  const site = await build('disableKinds = ["RSS"]', { "layouts/home.html": layout });
  expect(site["index.html"]).toBe("true []");
  expect(site.warnings.join()).toMatch(/Language\.Get.*use \.Site\.Params.*security\.funcs\.getenv/);
});

test("Sass ignores an optional @extend of a variable, as LibSass does", async () => {
  const files = { "assets/a.scss": "a { top: 0; @extend $base !optional; }" };
  expect(await home('{{ (resources.Get "a.scss" | toCSS | minify).Content }}', files)).toBe("a{top:0}");
});

test("plainify and emojify give HTML only for HTML", async () => {
  expect(await home('{{ emojify "<b>" }} {{ emojify (safeHTML "<b>") }}')).toBe("&lt;b&gt; <b>");
  expect(await home('{{ plainify "<b>&hellip;</b>" }} {{ plainify (safeHTML "<b>&hellip;</b>") }}')).toBe(
    "&amp;hellip; &hellip;",
  );
});

test("a file knows the folder that it was mounted from", async () => {
  const layout = "{{ with .File.FileInfo.Meta }}{{ strings.TrimPrefix .BaseDir .SourceRoot }}{{ end }}";
  expect(await home(layout, { "docs/en/_index.md": page("title: A") }, 'contentDir = "docs/en"')).toBe("/docs/en");
});
