import { describe, expect, test } from "vitest";
import { BUILT_IN, LayoutIndex } from "../../src/render/layouts/index.ts";
import { configOf } from "../config/site-files.ts";

/** A path that begins "theme:" is a theme's, and one that begins "built:" is built in. */
function layouts(paths, toml = "languages = { en = {}, nn = {} }") {
  const config = configOf(toml);
  const files = paths.split(" ").map((source) => {
    const [path, owner] = source.split(":").reverse();
    return { path, source, priority: { theme: 1, built: BUILT_IN }[owner] ?? 0 };
  });
  const query = ({ format = "html", ...page } = {}) => ({
    path: "/posts/a",
    kind: "page",
    type: "",
    layout: "",
    site: "en",
    ...page,
    format: config.defaultSite.outputFormats.get(format),
  });
  return { index: new LayoutIndex(files, config), query };
}

const home = { path: "/", kind: "home" };
const section = { path: "/posts", kind: "section" };
const tags = { path: "/tags", kind: "taxonomy" };
const tag = { path: "/tags/a", kind: "term" };

describe("the first of these wins", () => {
  test.each([
    ["page.html single.html all.html", {}],
    ["posts/single.html page.html", {}],
    ["theme:posts/single.html _default/single.html", {}],
    ["_default/single.html theme:single.html", {}],
    ["wide.html posts/single.html", { layout: "Wide" }],
    ["docs/single.html posts/single.html", { type: "docs" }],
    ["single.html page/single.html", { path: "/about" }],
    ["theme:single.nn.html single.html", { site: "nn" }],
    ["single.html single.nn.html", {}],
    ["single.amp.html posts/single.html", { format: "amp" }],
    ["single.html single.json", { format: "amp" }],
    ["index.html _default/list.html", home],
    ["index.json list.json index.html", { ...home, format: "json" }],
    ["section/posts.html _default/section.html", section],
    ["_default/posts.html _default/list.html", section],
    ["_default/terms.html _default/list.html", tags],
    ["taxonomy/tag.terms.html _default/terms.html", tags],
    ["taxonomy/tag.html _default/taxonomy.html", tag],
    ["_default/taxonomy.html _default/list.html", tag],
    ["list.html taxonomy.html", tag],
    ["_default/list.xml built:rss.xml", { ...section, format: "rss" }],
    ["built:rss.xml list.html", { ...section, format: "rss" }],
  ])("%s for %j", (paths, page) => {
    const { index, query } = layouts(paths.split(" ").reverse().join(" "));
    expect(index.page(query(page)).layout.source).toBe(paths.split(" ")[0]);
  });
});

test.each([
  ["baseof.html posts/baseof.html", {}, "posts/baseof.html"],
  ["_default/baseof.html _default/single-baseof.html", {}, "_default/single-baseof.html"],
  ["baseof.html baseof.list.html", {}, "baseof.html"],
  ["baseof.html baseof.amp.html", { format: "amp" }, "baseof.amp.html"],
  ["docs/baseof.html", {}, undefined],
])("among %s, the base for %j is %s", (paths, page, expected) => {
  const { index, query } = layouts(`single.html ${paths}`);
  const { base, standsAlone } = index.page(query(page));
  expect([base?.source, standsAlone]).toEqual([expected, false]);
});

test("pages in one folder share one answer", () => {
  const { index, query } = layouts("posts/single.html");
  expect(index.page(query({ path: "/posts/x/y", layout: "unknown" }))).toBe(index.page(query()));
  expect(index.page(query({ path: "/postscript/a" }))).toBeUndefined();
});

test("special outputs take only their own templates", () => {
  const { index } = layouts(
    "all.html 404.html baseof.html robots.txt _default/sitemap.xml built:sitemap.xml built:alias.html",
  );
  const found = ["404", "robots", "sitemap", "sitemapindex", "alias"].map(
    (name) => index.special(name, "en")?.layout.source,
  );
  expect(found).toEqual(["404.html", "robots.txt", "_default/sitemap.xml", undefined, "built:alias.html"]);
  expect(index.special("404", "en").base.source).toBe("baseof.html");
  expect(index.special("robots", "en").layout.isPlainText).toBe(true);
});

test("a view must have its name", () => {
  const { index, query } = layouts("single.html _default/li.html posts/li.html views/card.html");
  const found = ["LI", "views/card", "card", "list"].map((name) => index.view(name, query())?.layout.source);
  expect(found).toEqual(["posts/li.html", "views/card.html", undefined, undefined]);
});

test("partials", () => {
  const { index } = layouts(
    "partials/a.html partials/a.json _partials/I.svg theme:_partials/a.html partials/og.html built:_partials/og.html built:_partials/b.html",
  );
  const found = ["a", "/A.html", "a.en.html", "a.json", "i", "c"].map((name) => index.partial(name)?.source);
  expect(found).toEqual([...Array(3).fill("partials/a.html"), "partials/a.json", "_partials/I.svg", undefined]);
  expect(["a.json", "i.svg"].map((name) => index.partial(name).isPlainText)).toEqual([true, false]);

  const warnings = [];
  expect(index.partial("partials/a.html", (text) => warnings.push(text)).source).toBe("partials/a.html");
  expect(warnings).toHaveLength(1);
  expect(["partials/og.html", "_internal/og.html"].map((name) => index.named(name).source)).toEqual([
    "partials/og.html",
    "built:_partials/og.html",
  ]);
  expect(["partials/og.html", "_partials/og.html", "partials/b.html"].map((name) => index.exists(name))).toEqual([
    true,
    true,
    false,
  ]);
});

test("shortcodes go by folder, language and format, and are borrowed across formats", () => {
  const { index, query } = layouts(
    "shortcodes/a.html shortcodes/a.nn.html shortcodes/a.rss.xml docs/_shortcodes/a.html built:_shortcodes/a.html",
  );
  const found = [{}, { site: "nn" }, { format: "rss" }, { path: "/docs/x" }, { format: "json" }].map(
    (page) => index.shortcode("A", query(page)).source,
  );
  expect(found).toEqual([
    "shortcodes/a.html",
    "shortcodes/a.nn.html",
    "shortcodes/a.rss.xml",
    "docs/_shortcodes/a.html",
    "shortcodes/a.html",
  ]);
  expect(index.shortcode("b", query())).toBeUndefined();
});

test("hooks go by variant, and one for feeds stays out of HTML", () => {
  const { index, query } = layouts(
    "_default/_markup/render-codeblock.html built:_markup/render-codeblock-goat.html _markup/render-heading.rss.xml",
  );
  expect(["goat", "go", ""].map((variant) => index.hook("codeblock", variant, query()).isBuiltIn)).toEqual([
    true,
    false,
    false,
  ]);
  expect(["html", "rss"].map((format) => Boolean(index.hook("heading", "", query({ format }))))).toEqual([false, true]);
});

test.each([
  ["auto", undefined, false],
  ["never", undefined, false],
  ["fallback", true, false],
  ["always", true, true],
])("with useEmbedded %s, the built-in hook applies alone: %s, and over the site's: %s", (mode, alone, over) => {
  const isBuiltIn = (paths) => {
    const { index, query } = layouts(paths, `markup.goldmark.renderHooks.link.useEmbedded = "${mode}"`);
    return index.hook("link", "", query())?.isBuiltIn;
  };
  expect(isBuiltIn("built:_markup/render-link.html")).toBe(alone);
  expect(isBuiltIn("built:_markup/render-link.html _markup/render-link.html")).toBe(over);
});
