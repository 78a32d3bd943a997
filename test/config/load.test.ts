import { describe, expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.ts";
import { matchesPage } from "../../src/config/matcher.ts";
import { mediaTypeOfFile } from "../../src/config/media-types.ts";
import { formatObject, LanguageObject, siteConfigObject } from "../../src/config/objects.ts";
import { openConfig } from "../../src/config/open.ts";
import { toPlain } from "../../src/go/values/cast.ts";
import { encodeJson } from "../../src/go/values/json.ts";
import { configOf, siteFiles } from "./site-files.ts";

const siteOf = (texts, options) => configOf(texts, options).defaultSite;
const names = (formats) => formats.map(({ name }) => name);

describe("files", () => {
  test("a site with none has the defaults", () => {
    const site = siteOf({});
    expect(site).toMatchObject({ baseURL: "https://example.org/", languagePrefix: "", pagination: { pagerSize: 10 } });
    expect(site.frontmatter.lastmod).toEqual([
      ":git",
      "lastmod",
      "modified",
      "date",
      "publishdate",
      "pubdate",
      "published",
    ]);
    expect(site.related.indices.map(({ name }) => name)).toEqual(["keywords", "date", "tags"]);
    expect(names(site.outputs.home)).toEqual(["html", "rss"]);
  });

  test("hugo.* hides config.*, and keys ignore case", () => {
    const site = siteOf({
      "hugo.yaml": "TITLE: A\nBaseUrl: https://a.org/b\nbuildDrafts: 'true'",
      "config.toml": 'copyright = "B"',
    });
    expect(site).toMatchObject({ title: "A", copyright: "", baseURL: "https://a.org/b/", buildDrafts: true });
  });

  test("the config folder and the environment's lie over the main file", () => {
    const texts = {
      "hugo.toml": 'title = "Main"\n[params]\na = 1\nb = 1',
      "config/_default/params.toml": "b = 2\nc = 2",
      "config/_default/menu.en.toml": '[[main]]\nname = "Home"',
      "config/_default/cascade.yaml": "cascade:\n- params: { x: 1 }",
      "config/staging/params.json": '{"c": "3"}',
    };
    expect(toPlain(siteOf(texts).params)).toEqual({ a: 1, b: 2, c: 2 });
    const site = siteOf(texts, { environment: "staging" });
    expect([site.params.get("c"), site.menus.get("main")[0].name, site.cascade.length]).toEqual(["3", "Home", 1]);
  });
});

describe("themes", () => {
  const theme = `title = "Theme"
    params = { a = "theme", b = { c = "theme" } }
    menus = { main = [{ name = "theme" }], foot = [{ name = "theme" }] }
    outputFormats.search.mediaType = "application/json"
    pagination.pagerSize = 3`;
  const withTheme = (toml) => siteOf({ "hugo.toml": `theme = "t"\n${toml}`, "themes/t/config.toml": theme });

  test("give params, menus and formats, but no other settings", () => {
    const site = withTheme('params.b.d = "site"\nmenus.main = [{ name = "site" }]');
    expect(toPlain(site.params)).toEqual({ a: "theme", b: { c: "theme", d: "site" } });
    expect([...site.menus].map(([name, [entry]]) => `${name} ${entry.name}`)).toEqual(["main site", "foot theme"]);
    expect([site.outputFormats.has("search"), site.title, site.pagination.pagerSize]).toEqual([true, "", 10]);
  });

  test("_merge changes what they give", () => {
    expect(withTheme('pagination._merge = "deep"').pagination.pagerSize).toBe(3);
    expect(withTheme('params._merge = "none"').params.size).toBe(0);
    expect(withTheme('_merge = "deep"').title).toBe("Theme");
  });

  test("are found depth first, in themes and _vendor", () => {
    const { modules } = configOf({
      "hugo.toml": 'theme = ["a", "b"]\nmodule.imports = [{ path = "x.org/v/m" }, { path = "x.org/v/n/v2" }]',
      "_vendor/x.org/v/m/hugo.toml": "",
      "themes/n/hugo.toml": "",
      "themes/a/hugo.toml": 'theme = ["c", "a"]',
      "themes/b/hugo.toml": 'theme = "c"',
      "themes/c/hugo.toml": "",
    });
    expect(modules.map(({ folder }) => folder)).toEqual([
      "_vendor/x.org/v/m",
      "themes/n",
      "themes/a",
      "themes/c",
      "themes/b",
    ]);
  });
});

describe("languages", () => {
  const toml = `title = "All"
    locale = "en-GB"
    params = { a = 1, b = 1 }
    pagination = { pagerSize = 3, path = "p" }
    [languages]
    fr = { disabled = true }
    ar = { languageDirection = "rtl", languageName = "Arabic" }
    en = { weight = 2 }
    DE = { weight = 1, title = "Alle", params.b = 2, pagination.path = "seite" }`;

  test("are ordered by weight, and lay their settings over the site's", () => {
    const { sites, defaultSite, disabledLanguages } = configOf(toml);
    expect(sites.map((site) => [site.languagePrefix, site.language.locale, site.title])).toEqual([
      ["de", "de", "Alle"],
      ["", "en-GB", "All"],
      ["ar", "ar", "All"],
    ]);
    expect([defaultSite.language.key, disabledLanguages]).toEqual(["en", ["fr"]]);
    expect(toPlain(sites[0].params)).toEqual({ a: 1, b: 2 });
    expect(sites[0].pagination).toMatchObject({ pagerSize: 10, path: "seite" });
    expect(sites[0].markup.goldmark.renderHooks.link.useEmbedded).toBe("fallback");
    expect(new LanguageObject(sites[2])).toMatchObject({ Label: "Arabic", Direction: "rtl" });
  });

  test("may have hosts, which a preview turns into folders", () => {
    const files = siteFiles({
      "hugo.toml": 'languages.en.baseURL = "https://a.org"\nlanguages.de.baseURL = "https://a.de"',
    });
    const urls = (baseUrl) =>
      openConfig(loadConfig(files), baseUrl).sites.map((site) => site.baseURL + site.languagePrefix);
    expect(urls()).toEqual(["https://a.de/", "https://a.org/"]);
    expect(urls("https://p.org/x/")).toEqual(["https://p.org/x/de/", "https://p.org/x/en/"]);
  });
});

test("permalinks and cascade become rules", () => {
  const [de, en] = configOf("languages = { de = {}, en = {} }").sites.map(({ place }) => place);
  const page = { path: "/posts/a", kind: "page", environment: "production", place: en };
  const patternFor = (toml, more) =>
    siteOf(toml).permalinks.find(({ target }) => matchesPage(target, { ...page, ...more }))?.pattern;
  expect(patternFor('permalinks.posts = "/:slug/"')).toBe("/:slug/");
  expect(patternFor('permalinks.posts = "/:slug/"', { kind: "section", path: "/posts" })).toBeUndefined();
  const list =
    '[[permalinks]]\npattern = "/de/"\ntarget.sites.matrix.languages = "d*"\n[[permalinks]]\npattern = "/all/"';
  expect([patternFor(list), patternFor(list, { place: de })]).toEqual(["/all/", "/de/"]);
  const [rule] = siteOf('[[cascade]]\nColor = "red"\n_target.path = "/Posts/**"').cascade;
  expect([toPlain(rule.values), matchesPage(rule.target, page)]).toEqual([{ color: "red" }, true]);
});

test("output formats and media types can be added and changed", () => {
  const site = siteOf(`disableKinds = ["RSS"]
    mediaTypes."text/gemini".suffixes = ["gmi"]
    outputFormats = { Gemini = { mediaType = "text/gemini", weight = 20 }, json.baseName = "search" }
    outputs.home = ["GEMINI", "rss", "json"]`);
  expect(site.outputs.home.map(({ baseName, mediaType }) => `${baseName}.${mediaType.suffixes}`)).toEqual([
    "index.gmi",
    "search.json",
  ]);
  expect([...site.outputFormats.keys()].slice(0, 3)).toEqual(["html", "gemini", "404"]);
  expect(["a.GMI", "a.xml", "a.mp3", "a.b/c"].map((path) => mediaTypeOfFile(site, path).type)).toEqual([
    "text/gemini",
    "application/xml",
    "audio/mpeg",
    "application/octet-stream",
  ]);
  expect(formatObject(site.outputs.home[0]).MediaType.FirstSuffix().FullSuffix).toBe(".gmi");
});

test("old settings work or are ignored as in Hugo, each with a warning", () => {
  const { defaultSite: site, warnings } = configOf(`baseURL = "/"
    paginate = 3
    googleAnalytics = "G-1"
    pygmentsOptions = "linenos=inline"
    pagenation.pagerSize = 4
    markup.goldmark.renderHooks.link.enableDefault = true
    markup.goldmark.extensions.typographer = false
    languages.en.motto = "x"`);
  expect(site).toMatchObject({ pagination: { pagerSize: 10 }, services: { googleAnalytics: { id: "G-1" } } });
  expect(site.markup).toMatchObject({
    highlight: { lineNos: true, lineNumbersInTable: false },
    goldmark: { renderHooks: { link: { useEmbedded: "fallback" } }, extensions: { typographer: { disable: true } } },
  });
  expect(warnings.map(({ message, position }) => `${position.line} ${message}`).sort()).toEqual([
    "2 paginate is ignored, as it is by Hugo: use pagination.pagerSize",
    "3 googleAnalytics is an old name: use services.googleAnalytics.id",
    "4 pygmentsOptions is an old name: use markup.highlight",
    "5 pagenation is not a setting, and is ignored: did you mean pagination?",
    '6 markup.goldmark.renderHooks.link.enableDefault is an old name: use useEmbedded = "fallback" or "never"',
    "8 languages.en.motto does not reach .Site.Params: move it under languages.en.params",
  ]);
});

test(".Site.Config has today's members, and keeps removed ones out of sight", () => {
  const config = siteConfigObject(siteOf("rssLimit = 5\nprivacy.twitter.simple = true"));
  expect(encodeJson(config.Services)).toBe(
    '{"Disqus":{"Shortname":""},"GoogleAnalytics":{"ID":""},"X":{"DisableInlineCSS":false},"RSS":{"Limit":5}}',
  );
  expect(config.Privacy.Twitter.Simple).toBe(true);
});

test.each([
  ["title = ", "invalid TOML"],
  ['theme = "gone"', '"gone" is not in the site; put it in themes/gone'],
  ['module.imports = [{ path = "x.org/a/b" }]', 'run "hugo mod init"'],
  ["deckle.privat = true", "did you mean private?"],
  ["dekle.private = true", "did you mean deckle?"],
  ['deckle.private = "yes"', "must be true or false"],
  ["deckle.private = 2", "must be true or false"],
  ["languages.en.deckle.private = false", "move it to the top level"],
  ['pagination.pagerSize = "many"', "pagination.pagerSize must be a number"],
  ['outputs.home = ["jsno"]', 'unknown output format "jsno"'],
  ['outputFormats.a.mediaType = "a/b"', "add it to mediaTypes"],
  ['timeZone = "Mars/Olympus"', "timeZone is not valid"],
  ['ignoreFiles = ["("]', "ignoreFiles is not valid"],
  ['contentDir = "../posts"', "outside the site's folder"],
  ["related.threshold = 101", "from 0 to 100"],
  ['cascade.target.kind = "pages"', "matches no kind of page"],
  ['defaultContentLanguage = "fr"\nlanguages.en.weight = 1', "not among the enabled languages"],
  ['defaultContentVersion = "v3"\nversions = { v1 = {}, v2 = {} }', "is not among the versions"],
])("%s is refused, with its line", (toml, message) => {
  expect(() => configOf(`# note\n${toml}`)).toThrow(message);
  expect(() => configOf(`# note\n${toml}`)).toThrow(/^hugo\.toml:2\b/);
});
