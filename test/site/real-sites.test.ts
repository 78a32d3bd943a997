/** Each test here is a fault that a real site showed. The expected values are Hugo's. */
import { describe, expect, test } from "vitest";
import { contentsOf, openLocalSite } from "../../src/cli/local/site.ts";
import { writeSite } from "../support/folders.ts";
import { build } from "./build.ts";
import { ask, pages, site, TWO_LANGUAGES, urls } from "./sites.ts";

test("indexing a taxonomy or the menus with an unknown key gives an empty value that equals nil", async () => {
  const template = `{{ $t := index site.Taxonomies.tags "barn-owl" }}{{ first 3 $t.Pages | len }} {{ $t.Count }} {{ eq $t nil }}
    {{- with index site.Menus "none" }}!{{ end }} {{ (index site.Menus "none").ByName | len }} {{ ne nil (index site.Menus "none") }}
    {{- "" }} {{ (index site.Taxonomies "none").ByCount | len }} {{ isset site.Taxonomies.tags "barn-owl" }}`;
  expect(await ask("", pages({ a: "tags: [Barn Owl]" }), template)).toBe("0 0 true 0 false 0 false");
});

test("a quoted key with dots is a path directly under a language, and a name elsewhere", async () => {
  const language = '[params]\n"x.y" = 2\n[params.author]\ntown = "Leeds"\n["params.author"]\nname = "Wren"';
  expect(await ask('"params.top" = 1', { "config/_default/languages.en.toml": language }, "{{ site.Params }}")).toBe(
    "map[author:map[name:Wren town:Leeds] x.y:2]",
  );
});

test("readFile and fileExists look in the themes after the site", async () => {
  const files = { "themes/t/static/owl.txt": "hoot", "themes/t/both.txt": "theme", "both.txt": "site" };
  const template = '{{ readFile "/static/owl.txt" }} {{ readFile "both.txt" }} {{ fileExists "static/owl.txt" }}';
  expect(await ask('theme = "t"', files, template)).toBe("hoot site true");
});

test("a page in a bundle keeps an unknown language code in its name, and its terms get empty pages", async () => {
  const files = pages({
    "owl/index": "tags: [bird]",
    "owl/index.fr": "tags: [oiseau]",
    "owl/secret": "tags: [secret], private: true",
  });
  const built = await site("", files, "{{ range .Resources }}{{ .Name }}{{ end }}{{ len .Pages }}");
  expect(urls(built)).toBe("/ /categories/ /owl/ /tags/ /tags/bird/ /tags/oiseau/");
  expect(built.files).toMatchObject({ "owl/index.html": "index.fr.md0", "tags/oiseau/index.html": "0" });
});

test.each([
  ['resources.Get "a.scss" | toCSS | resources.Copy "b.scss" | minify', "/b.min.css"],
  ['resources.Get "a.scss" | toCSS (dict "targetPath" "t.css") | resources.Copy "b.scss"', "/t.css"],
  ['resources.Get "a.css" | minify | resources.Copy "b.css"', "/b.min.css"],
  ['resources.Get "a.css" | resources.Copy "b.txt" | minify', "/b.min.txt"],
])("a copy goes through its source's pipeline: %s", async (pipeline, link) => {
  const files = { "assets/a.scss": "a { b: c }", "assets/a.css": "a { b: c }" };
  expect(await ask("", files, `{{ (${pipeline}).RelPermalink }}`)).toBe(link);
});

test("a package's browser table replaces modules and files", async () => {
  const browser = { worker_threads: false, os: "./os.js", "./disk.js": "./web.js", "./gone": false };
  const files = {
    "assets/main.js": 'import owl from "owl"; result(owl);',
    "node_modules/owl/package.json": JSON.stringify({ main: "index.js", browser }),
    "node_modules/owl/index.js":
      'module.exports = [require("worker_threads"), require("os"), require("./disk"), require("./gone.js")];',
    "node_modules/owl/os.js": 'module.exports = "os";',
    "node_modules/owl/web.js": 'module.exports = "web";',
    "node_modules/owl/disk.js": 'require("fs");',
    "node_modules/owl/gone.js": 'require("fs");',
  };
  const script = await ask("", files, '{{ (resources.Get "main.js" | js.Build).Content | safeHTML }}');
  let found: unknown;
  new Function("result", script)((value) => (found = value));
  expect(found).toEqual([{}, "os", "web", {}]);
});

test("markdownify undoes a shortcode's escaping only in a string that calls one", async () => {
  const template = '{{ "`{{</* owl */>}}`" | markdownify }} {{ "`{{</* owl */>}}` {{< hi >}}" | markdownify }}';
  expect(await ask("", { "layouts/_shortcodes/hi.html": "hi" }, template)).toBe(
    "<code>{{&lt;/* owl */&gt;}}</code> <code>{{&lt; owl &gt;}}</code> hi",
  );
});

test("Remarshal quotes YAML as Hugo does", async () => {
  const template =
    '{{ transform.Remarshal "yaml" (dict "k" (slice ":a/x" `x\\.y` "a#b" "-a" "-1" "- a" "(a|b)")) | safeHTML }}';
  expect(await ask("", {}, template)).toBe("k:\n- :a/x\n- 'x\\.y'\n- 'a#b'\n- -a\n- '-1'\n- '- a'\n- (a|b)");
});

describe("LibSass's habits", () => {
  const compile = (source, files = {}) =>
    ask(
      "",
      { "assets/main.scss": source, ...files },
      '{{ (resources.Get "main.scss" | toCSS (dict "outputStyle" "compressed")).Content | safeHTML }}',
    );

  test.each([
    [".a { @extend .gone !optional; b: c } .d { @extend .gone; e: f }", ".a{b:c}.d{e:f}"],
    [".b.c { c: d } .a { @extend .b.c; e: f }", ".b.c,.a{c:d}.a{e:f}"],
    ["$v: var(--x); a { b: calc(100vh - #{2 * #{$v}}); c: #{3}px * 2 }", "a{b:calc(100vh - 2 * var(--x));c:3px * 2}"],
    [
      "a { b: calc(1px + 2 * #{3}px); c: 2 * 3; d: '#{1} * 2' } #{b} * { c: d }",
      'a{b:calc(1px + 2*3px);c:6;d:"1 * 2"}b *{c:d}',
    ],
  ])("%s", async (source, css) => expect(await compile(source)).toBe(css));

  test("a rule inside @if, a loop or a mixin may import, and later lines keep their numbers", async () => {
    const files = {
      "assets/dark/_owl.scss": '// An owl.\n.owl {\n  color: $c; background: url(//e.org/a.png);\n}\n@import "wren";',
      "assets/dark/_wren.scss": ".wren { top: 0 }",
    };
    const source =
      '$c: gray;\n@if true {\n  .night {\n    @import "dark/owl";\n  }\n} @else { .day { @import "dark/wren" } }';
    expect(await compile(source, files)).toBe(
      ".night .owl{color:gray;background:url(//e.org/a.png)}.night .wren{top:0}",
    );
    await expect(compile(`${source}\na { b: $none }`, files)).rejects.toThrow("assets/main.scss:7:8");
  });
});

test("a file that translations share has the params that its publisher gives it", async () => {
  const resources = 'resources: [{src: "*.txt", title: Call, params: {by: Ann}}]';
  const files = { ...pages({ "owl/index": resources, "owl/index.de": "" }), "content/owl/call.txt": "" };
  const built = await site(TWO_LANGUAGES, files, "{{ range .Resources }}{{ .Title }} {{ .Params.by }}{{ end }}");
  expect(built.files).toMatchObject({ "owl/index.html": "Call Ann", "de/owl/index.html": "call.txt Ann" });
});

test("a feed sees what the page's HTML put in the stores of the site and of hugo", async () => {
  const { files } = await build({
    "hugo.toml": 'baseURL = "https://e.org/"',
    "layouts/home.html": '{{ site.Store.Set "k" "b" }}{{ hugo.Store.Set "k" "c" }}home',
    "layouts/home.rss.xml": '{{ site.Store.Get "k" }} {{ hugo.Store.Get "k" }}',
  });
  expect(files["index.xml"]).toBe("b c");
});

test("bytes that are not text come through an adapter, a template and the minifier whole", async () => {
  const bytes = Buffer.from([0x89, 0x50, 0xff, 0xc3, 0xa9, 0x00, 0x80]);
  const latin = Buffer.from('a{content:"\xe9"}', "latin1");
  const folder = writeSite({
    "hugo.toml": 'baseURL = "https://e.org/"',
    "assets/a.png": bytes,
    "assets/latin.css": latin,
    "content/_content.gotmpl": `{{ .AddPage (dict "path" "p") }}
      {{ .AddResource (dict "path" "p/b.png" "content" (dict "value" (resources.Get "a.png").Content)) }}`,
    "layouts/all.html": `{{ $c := (resources.Get "a.png").Content }}{{ len $c }} {{ index $c 2 }} {{ printf "%x" (last 5 $c) }}
      {{- (resources.Get "latin.css" | resources.ExecuteAsTemplate "l.css" . | minify).Publish }}`,
  });
  const { edition, context } = await openLocalSite(folder, { hugoOnly: true }, { show() {} });
  const get = async (path) => Buffer.from(await contentsOf(context, await edition.respond(context, path)));
  expect(await get("/p/b.png")).toEqual(bytes);
  expect(String(await get("/p/"))).toBe("7 255 ffc3a90080");
  expect(await get("/l.min.css")).toEqual(latin);
});

test("an errorf is reported in place of the error that follows from it", async () => {
  const template =
    '{{ $css := resources.Get "a.css" }}{{ if not $css }}{{ errorf "run npm" }}{{ end }}{{ minify $css }}';
  await expect(ask("", {}, template)).rejects.toThrow("layouts/home.html: run npm");
});

test("a link to a stylesheet that does not exist gets a warning", async () => {
  const links = [
    "/b/gone.css?v=1",
    "static.css",
    "https://other.org/b/a.css",
    '{{ (resources.Get "a.css").Permalink }}',
  ];
  const { warnings } = await site('baseURL = "https://e.org/b/"', {
    "layouts/home.html": links.map((href) => `<link rel="stylesheet" href="${href}">`).join(""),
    "static/static.css": "",
    "assets/a.css": "",
  });
  expect(warnings).toEqual([expect.stringMatching(/links the stylesheet \/b\/gone.css\?v=1.*static\/gone.css$/)]);
});

test("a theme imports the packages that are committed inside it", async () => {
  const files = {
    "themes/t/assets/sass/a.scss": '@import "../../node_modules/owl/scss/owl";',
    "themes/t/node_modules/owl/scss/_owl.scss": "a { b: c }",
    "themes/t/node_modules/tool/index.js": "",
    "themes/t/static/node_modules/wren/wren.js": "",
  };
  const template = `{{ (resources.Get "sass/a.scss" | toCSS | minify).Content }}
    {{- "" }} {{ range readDir "themes/t/node_modules" }}{{ .Name }}{{ end }} {{ fileExists "static/node_modules/wren/wren.js" }}`;
  expect(await ask('theme = "t"', files, template)).toBe("a{b:c} owl true");
});

test("a PostCSS config may list what PurgeCSS is to keep by reading stylesheets", async () => {
  const files = {
    "assets/a.css": ".unused { top: 0 }",
    "postcss.config.js": `const safelist = [...require("purgecss-whitelister")(["./assets/**/*.css"])];
      module.exports = { plugins: [require("@fullhuman/postcss-purgecss").purgeCSSPlugin({ safelist })] };`,
  };
  expect(await ask("", files, '{{ (resources.Get "a.css" | postCSS).Content }}')).toBe(".unused { top: 0 }");
});

test("a page that is no list has a nil paginator, as in older Hugos, with a warning", async () => {
  const layout = "{{ with .Paginate .Pages }}{{ .PageNumber }}{{ else }}none{{ end }}";
  const { files, warnings } = await site("", pages({ a: "" }), layout);
  expect(files).toMatchObject({ "index.html": "1", "a/index.html": "none" });
  expect(warnings).toContainEqual(expect.stringContaining("on a page that is no list"));
});

test.each(['[frontmatter]\n_merge = "shallow"', '_merge = "deep"'])(
  "a theme dates pages by their files under %s",
  async (merge) => {
    const files = { ...pages({ a: "" }), "themes/t/hugo.toml": 'frontmatter.lastmod = [":fileModTime"]' };
    expect(await ask(`theme = "t"\n${merge}`, files, '{{ (site.GetPage "a").Lastmod.IsZero }}')).toBe("false");
  },
);

test("an alias in a second HTML format names the page's canonical format", async () => {
  const format = '[outputFormats.x]\nmediaType = "text/html"\npath = "x"\nisHTML = true\npermalinkable = true';
  const { files } = await site(`outputs.home = ["html", "x"]\n${format}`, {}, "{{ .Paginator.PageNumber }}");
  expect(files["x/page/1/index.html"]).toMatch(/canonical" href="https:\/\/e.org\/">.*url=https:\/\/e.org\/x\/"/s);
});

test("IsZero is true of a page's missing file, and nothing of a map's missing key", async () => {
  const template =
    '{{ $d := dict }}{{ .File.IsZero }} [{{ $d.Date.IsZero }}] [{{ .Params.a.b.IsZero }}] {{ (site.GetPage "none").Date.IsZero }}';
  expect(await ask("", {}, template)).toBe("true [] [] true");
});

test("a path that leads above the site names no file", async () => {
  const template =
    '{{ fileExists "../../owl.txt" }} [{{ readFile "../owl.txt" }}] {{ len (readDir "..") }} {{ fileExists "a/../owl.txt" }}';
  expect(await ask("", { "owl.txt": "hoot" }, template)).toBe("false [] 0 true");
});

test("indented Sass may have semicolons, and tabs beside spaces", async () => {
  const files = {
    "assets/a.sass": "@import b\na\n  top: 0; // why\n  content: ';'",
    "assets/_b.sass": "b\n\ttop: 1px;\nc\n    top: 2px",
  };
  const template = '{{ (resources.Get "a.sass" | toCSS (dict "outputStyle" "compressed")).Content | safeHTML }}';
  expect(await ask("", files, template)).toBe('b{top:1px}c{top:2px}a{top:0;content:";"}');
});

test("a menu or a link reaches the 404 page by its file's name", async () => {
  const template = '{{ range site.Menus.main }}{{ .URL }}{{ end }} {{ relref . "404.html" }}';
  expect(await ask('menus.main = [{ name = "Lost", pageRef = "/404.html" }]', {}, template)).toBe(
    "/404.html /404.html",
  );
});

test("older emoji sort before letters, and newer ones after", async () => {
  const template = '{{ delimit (sort (slice "🧠" "zebra" "🎉" "龍" "🗺" "ant")) " " }}';
  expect(await ask("", {}, template)).toBe("🎉 ant zebra 龍 🗺 🧠");
});
