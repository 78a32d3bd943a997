import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { Comparison } from "../../src/cli/check/compare.ts";
import { contentsOf, openLocalSite } from "../../src/cli/local/site.ts";
import { builtinLayouts } from "../../src/render/builtin.generated.ts";
import { writeSite } from "../support/folders.ts";
import { readArchive, siteNames } from "./archive.ts";
import { KNOWN_DIFFERENCES } from "./known-differences.ts";

// Each built-in template is made to say that it ran, by a warning, which adds nothing to its output.
const plain = { ...builtinLayouts };
beforeAll(() => {
  for (const [path, text] of Object.entries(plain)) builtinLayouts[path] = `{{ warnf "ran ${path}" }}${text}`;
  return () => void Object.assign(builtinLayouts, plain);
});

const ran = new Set();

/** Builds a site as `deckle build --hugo-only` does. */
async function build(sources) {
  const { edition, context } = await openLocalSite(writeSite(sources), { hugoOnly: true }, { show() {}, clear() {} });
  const [files, generated] = [{}, new Set()];
  for await (const { file, output } of edition.walk(context)) {
    const contents = await contentsOf(context, output);
    if (contents !== undefined) files[file] = contents;
    if (output.kind !== "file") generated.add(file);
  }
  const messages = context.warnings.map(({ message }) => message);
  for (const message of messages) if (message.startsWith("ran ")) ran.add(message.slice("ran ".length));
  return { files, generated, warnings: messages.filter((message) => !message.startsWith("ran ")) };
}

const fetch = vi.fn();
beforeEach(() => {
  vi.stubGlobal("fetch", fetch.mockReset().mockRejectedValue(new Error("this test has no network")));
});
afterEach(() => vi.unstubAllGlobals());

test.each(siteNames())("the site %s differs from Hugo's in just the files that are listed", async (name) => {
  const comparison = new Comparison(writeSite(readArchive("hugo", name)));
  const { files, generated } = await build(readArchive("sites", name));
  const problems = Object.entries(files).flatMap(
    ([file, contents]) => comparison.compare(file, contents, generated.has(file)) ?? [],
  );
  const found = [...problems, ...comparison.missing()].map(({ position, message }) => [
    `${name}/${position.file}`,
    message,
  ]);
  const listed = Object.keys(KNOWN_DIFFERENCES).filter((file) => file.startsWith(`${name}/`));
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(listed.map((file) => [file, expect.any(String)])));
  expect(fetch).not.toHaveBeenCalled();
});

test("the README gives the count of files that match", () => {
  const files = siteNames().flatMap((name) => Object.keys(readArchive("hugo", name)).map((file) => `${name}/${file}`));
  expect(files).toEqual(expect.arrayContaining(Object.keys(KNOWN_DIFFERENCES)));
  const matching = files.length - Object.keys(KNOWN_DIFFERENCES).length;
  const figure = `${matching} of the ${files.length} files of ${siteNames().length} sites`;
  expect(readFileSync(join(import.meta.dirname, "README.md"), "utf8")).toContain(figure);
});

describe("what Hugo cannot be recorded doing", () => {
  async function render(content, { settings = "", layout = "{{ .Content }}", fields = "" } = {}) {
    const { files, warnings } = await build({
      "hugo.toml": `baseURL = "https://example.org/"\n${settings}`,
      "layouts/page.html": layout,
      "content/a.md": `---\n${fields}\n---\n${content}`,
    });
    return { html: files["a/index.html"].replace(/\s*\n\s*/g, ""), warnings: warnings.join("\n") };
  }
  const answer = (json) => fetch.mockImplementation(async () => Response.json(json));
  const asked = () => fetch.mock.calls.map(([url]) => decodeURIComponent(url));
  const POST = "<blockquote>Tea is ready</blockquote>";
  const STYLE = /^<style>\.twitter-tweet [^<]*<\/style>/;

  test.each([
    ['x user="kettle" id="1"', "kettle/status/1", false, false],
    ['x_simple user="kettle" id="2"', "kettle/status/2", true, false],
    ["tweet 3", "i/status/3", false, true],
    ["twitter kettle 4", "kettle/status/4", false, true],
    ['twitter_simple user="kettle" id="5"', "kettle/status/5", true, true],
  ])("%s shows what X answers", async (call, path, isSimple, isRemoved) => {
    answer({ html: POST });
    const { html, warnings } = await render(`{{< ${call} >}}`);
    expect(asked()).toEqual([
      `https://publish.x.com/oembed?dnt=false&omit_script=${isSimple}&url=https://x.com/${path}`,
    ]);
    expect([STYLE.test(html), html.replace(STYLE, "")]).toEqual([isSimple, POST]);
    expect(warnings.includes("Hugo has removed")).toBe(isRemoved);
  });

  test("a post that X does not give is a link, with a warning", async () => {
    const { html, warnings } = await render('{{< x user="kettle" id="6" >}}');
    expect(html).toContain('<a href="https://x.com/kettle/status/6">');
    expect(warnings).toContain("gave no answer");
  });

  test.each([
    ["vimeo_simple 7", ""],
    ["vimeo 8", "privacy.vimeo.simple = true"],
  ])("%s shows Vimeo's thumbnail", async (call, settings) => {
    answer({ title: "A <film>", thumbnail_url: "https://example.com/a.jpg" });
    const { html } = await render(`{{< ${call} >}}`, { settings });
    const url = `https://vimeo.com/${call.at(-1)}`;
    expect(asked()).toEqual([`https://vimeo.com/api/oembed.json?dnt=false&url=${url}`]);
    expect(html).toContain(
      `<a href="${url}" rel="noopener" target="_blank"><img src="https://example.com/a.jpg" alt="A &lt;film&gt;"`,
    );
  });

  test("instagram links the post, and loads Instagram's script unless it is simple", async () => {
    const { html } = await render("{{< instagram abc >}}");
    expect(html).toMatch(/data-instgrm-permalink="https:\/\/www.instagram.com\/p\/abc".*embed\.js/);
    const simple = await render("{{< instagram abc >}}", { settings: "privacy.instagram.simple = true" });
    expect(simple.html).toBe(html.replace(/<script.*/, ""));
  });

  test.each([
    [
      "gist",
      '{{< gist kettle 1a "a b.go" >}}',
      {},
      '<script src="https://gist.github.com/kettle/1a.js?file=a%20b.go"></script>',
    ],
    ["comment", "a{{% comment %}}hidden{{% /comment %}}b", {}, "<p>ab</p>"],
    [
      "google_news.html",
      "",
      { layout: '{{ template "_internal/google_news.html" . }}', fields: "news_keywords: [a, b]" },
      '<meta name="news_keywords" content="a,b">',
    ],
    [
      "google_analytics_async.html",
      "",
      {
        layout: '{{ template "_internal/google_analytics_async.html" . }}',
        settings: 'services.googleAnalytics.id = "G-1"',
      },
      expect.stringContaining("gtag('config', 'G-1')"),
    ],
  ])("%s, which Hugo has removed, works with a warning", async (name, content, site, expected) => {
    const { html, warnings } = await render(content, site);
    expect(html).toEqual(expected);
    expect(warnings).toContain(`Hugo has removed the ${name}`);
  });
});

// This comes last, and passes only when the whole file is run.
test("the tests above ran every built-in template", () => {
  expect(Object.keys(builtinLayouts).filter((path) => !ran.has(path))).toEqual([]);
});
