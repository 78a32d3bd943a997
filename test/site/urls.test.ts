import { describe, expect, test } from "vitest";
import { ask, NO_TAXONOMIES, pages, site, urls } from "./sites.ts";

const files = pages({
  "docs/_index": "title: The Docs",
  "docs/api/_index": "title: API",
  "docs/api/First Call": "title: C++ calls, date: 2024-05-06",
});
const LINK = '{{ (site.GetPage "/docs/api/first-call").RelPermalink }}';

describe("a page's link", () => {
  test.each([
    ["", "/docs/api/first-call/"],
    ["uglyURLs = true", "/docs/api/first-call.html"],
    ["uglyURLs.other = true", "/docs/api/first-call/"],
    ["disablePathToLower = true", "/docs/api/First-Call/"],
    ['baseURL = "https://e.org/sub/"', "/sub/docs/api/first-call/"],
    ['permalinks.docs = "/:year/:monthname/:day/:slug/"', "/2024/may/06/c-calls/"],
    ['permalinks.docs = "/:sections[last]/:contentbasename"', "/api/first-call/"],
    ['permalinks.page.docs = "/:sectionslugs/:yearday"', "/the-docs/api/127/"],
    ['permalinks = [{ pattern = "/p/:06/", target.path = "/docs/*/*" }]', "/p/24/"],
    ['cascade = [{ url = "/x/:title.php", target.kind = "page" }]', "/x/c%20%20-calls.php"],
  ])("with %s", async (toml, expected) => {
    expect(await ask(toml, files, LINK)).toBe(expected);
  });
});

test("a list page's slug renames its folder for all that is below it", async () => {
  const built = await site('taxonomies.tag = "tags"', {
    ...pages({
      "docs/_index": "slug: Manual",
      "docs/loose/one": "slug: first, tags: [a]",
      "docs/two/index": "",
      "tags/_index": "slug: topics",
    }),
    "content/docs/two/r.txt": "r",
  });
  expect(urls(built)).toBe("/ /manual/ /manual/loose/first/ /manual/two/ /manual/two/r.txt /topics/ /topics/a/");
});

test("a slash in a title makes no folder in a permalink, but one in a term does", async () => {
  const toml = 'taxonomies.tag = "tags"\npermalinks = { s = "/:title/", tags = "/on/:title/" }';
  expect(urls(await site(toml, pages({ "s/p": "title: a/b, tags: [c/d]" })))).toBe("/ /a-b/ /on/c/d/ /s/ /tags/");
});

test("a page whose url names a file keeps its resources in a folder of that name", async () => {
  const built = await site(NO_TAXONOMIES, { ...pages({ "a/index": "url: /old/A.htm" }), "content/a/r.txt": "r" });
  expect(urls(built)).toBe("/ /old/A.htm /old/A/r.txt");
});

test("an alias is from the site's root or beside its page", async () => {
  const built = await site(
    `baseURL = "https://e.org/sub/"\n${NO_TAXONOMIES}`,
    pages({ "s/p": "aliases: [/a, b, ../c.html]" }),
  );
  expect(urls(built)).toBe("/ /a/ /c.html /s/ /s/b/ /s/p/");
  expect(built.files["c.html"]).toContain("url=https://e.org/sub/s/p/");
});

test.each([
  ["canonifyURLs", '<a href="https://e.org/sub/s/p/"><img src="https://e.org/sub/i.png">'],
  ["relativeURLs", '<a href="../../sub/s/p/"><img src="../../i.png">'],
])("%s rewrites links that begin with a slash", async (setting, expected) => {
  const toml = `baseURL = "https://e.org/sub/"\n${setting} = true`;
  const built = await site(toml, pages({ "s/p": "" }), '<a href="{{ .RelPermalink }}"><img src="/i.png">');
  expect(built.files["s/p/index.html"]).toBe(expected);
});

test("output formats have their own paths, names and links", async () => {
  const toml = `mediaTypes."text/redirects".delimiter = ""
    outputFormats.redirects = { mediaType = "text/redirects", baseName = "_redirects", isPlainText = true }
    outputs = { home = ["html", "redirects"], page = ["html", "amp", "json"] }
    ${NO_TAXONOMIES}`;
  const layouts = {
    "layouts/home.redirects": "{{ range site.RegularPages }}{{ .Aliases }} {{ .RelPermalink }}{{ end }}",
    "layouts/page.json": "{{ .RelPermalink | jsonify }}",
  };
  const layout = "{{ range .AlternativeOutputFormats }}{{ .Rel }}={{ .RelPermalink }} {{ end }}";
  const built = await site(toml, { ...pages({ p: "aliases: [/q]" }), ...layouts }, layout);
  expect(urls(built)).toBe("/ /_redirects /amp/p/ /amp/q/ /p/ /p/index.json /q/");
  expect(built.files).toMatchObject({
    _redirects: "[/q] /p/",
    "p/index.json": '"/p/"',
    "amp/p/index.html": "canonical=/p/ alternate=/p/index.json",
  });
});

test.each([
  ['"taxonomy", "rss"', "/ /s/ /s/p/ /sitemap.xml /tags/a/"],
  ['"section", "term", "sitemap", "home"', "/categories/ /categories/index.xml /s/p/ /tags/ /tags/index.xml"],
])("disableKinds = [%s]", async (kinds, expected) => {
  expect(urls(await site(`disableKinds = [${kinds}]`, pages({ "s/p": "tags: [a]" })))).toBe(expected);
});

test("renderSegments writes only what its segments include, though lists still hold the rest", async () => {
  const toml = `renderSegments = ["docs"]
    segments.docs = { includes = [{ path = "/docs/**" }, { kind = "home" }], excludes = [{ kind = "section" }] }`;
  const built = await site(toml, { ...files, ...pages({ other: "" }) }, "{{ len site.RegularPages }}");
  expect(built.files).toEqual({ "index.html": "2", "docs/api/first-call/index.html": "2" });
});
