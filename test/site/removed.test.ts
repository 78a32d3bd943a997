import { expect, test } from "vitest";
import { pages, site } from "./sites.ts";

const SETTINGS = `author.name = "A"
  social.x = "handle"
  services = { disqus.shortname = "talk", googleAnalytics.id = "G-1" }
  security.http.urls = ["none"]`;
const FILES = {
  ...pages({ "s/a": "title: A, date: 2020-01-01", "s/b": "title: B, date: 2021-01-01" }),
  "layouts/_partials/x.html": "X",
  "assets/a.txt": "a",
  "list.json": "[1]",
};

test.each([
  [".Site.Author.name", "A", ".Site.Params.author"],
  [".Site.Social.x", "handle", ".Site.Params"],
  [".Site.DisqusShortname", "talk", ".Site.Config.Services.Disqus.Shortname"],
  [".Site.GoogleAnalytics", "G-1", ".Site.Config.Services.GoogleAnalytics.ID"],
  [".Site.IsMultiLingual", "false", "hugo.IsMultilingual"],
  [".Site.IsServer", "false", "hugo.IsServer"],
  [".Site.LastChange.Year", "2021", ".Site.Lastmod"],
  [".Sites.First.BaseURL", "https://e.org/", "hugo.Sites.Default"],
  [".Site.Config.Privacy.Twitter.Simple", "false", ".Site.Config.Privacy.X"],
  [".Site.Config.Services.Twitter.DisableInlineCSS", "false", ".Site.Config.Services.X"],
  [".Site.Config.Privacy.GoogleAnalytics.AnonymizeIP", "false", "no such option"],
  [".NextPage.Title", "B", ".Next"],
  [".File.Extension", "md", ".File.Ext"],
  [".File.Lang", "en", ".Language.Name"],
  [".URL", "/s/a/", ".RelPermalink"],
  [".Dir", "s/", ".File.Dir"],
  ["len .Author", "0", ".Params.author"],
  [".Hugo.IsExtended", "true", "the hugo function"],
  ['getJSON "list.json"', "[1]", "transform.Unmarshal"],
  ['echoParam .Params "title"', "A", "index"],
  ["lang.NumFmt 1 1234.56", "1,234.6", "lang.FormatNumberCustom"],
  ['not (resources.Get "a.txt").Err', "true", "try"],
  ['partial "partials/x.html" .', "X", 'partial "x.html"'],
])("%s works, with one warning", async (expression, expected, replacement) => {
  const { files, warnings } = await site(SETTINGS, { ...FILES, "layouts/page.html": `{{ ${expression} }}` });
  expect(files["s/a/index.html"]).toBe(expected);
  expect(warnings).toEqual([expect.stringContaining(replacement)]);
});

test.each([
  ["p.md", "{{< gist u 123 >}}", "https://gist.github.com/u/123.js", "layouts/_shortcodes/gist.html"],
  ["p.md", '{{< tweet user="u" id="1" >}}', "https://x.com/u/status/1", "the x shortcode"],
  ["p.md", "---\n_build: {list: never}\n---\ntext", "text", "rename it to build"],
  ["p.html", "<b>text</b>", "<b>text</b>", "security.allowContent"],
])("%s with %s works, with a warning", async (name, text, expected, replacement) => {
  const { files, warnings } = await site(SETTINGS, { [`content/${name}`]: text }, "{{ .Content }}");
  expect(files["p/index.html"]).toContain(expected);
  expect(warnings).toContainEqual(expect.stringContaining(replacement));
});

test("paginate is ignored, as Hugo now ignores it, but not in silence", async () => {
  const { files, warnings } = await site("paginate = 1", { "layouts/home.html": "{{ .Paginator.PagerSize }}" });
  expect([files["index.html"], ...warnings]).toEqual([
    "10",
    expect.stringMatching(/^hugo.toml:3: .*pagination.pagerSize/),
  ]);
});
