import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { localEngine } from "../../src/cli/local/site.ts";
import { markdown } from "../../src/markup/markdown/format.ts";
import { liveSite } from "../support/live-site.ts";
import { runs } from "../support/runs.ts";

const SHORTCODES = {
  flag: '{{ .Page.Store.Set "flag" true }}',
  once: '{{ if not (.Page.Store.Get "flag") }}first{{ .Page.Store.Set "flag" true }}{{ end }}',
  count: '{{ .Page.Store.Add "n" 1 }}{{ .Page.Store.Get "n" }}',
  map: '{{ .Page.Store.SetInMap "m" (print .Ordinal) 1 }}',
  site: '{{ site.Store.Add "n" 1 }}{{ site.Store.Get "n" }}',
  toc: "{{ .Page.TableOfContents }}",
  ids: "{{ .Page.Fragments.Identifiers }}",
  self: "[{{ .Page.Content }}]",
  other: '[{{ (site.GetPage "/a").Plain }}]',
  random: "{{ math.Rand }}",
  current: "{{ page.Path }}",
  include: '{{ (site.GetPage "/included").RenderShortcodes }}',
};
const READS = [
  ...".Content .Plain .Summary .WordCount .TableOfContents .Fragments.Identifiers .ContentWithoutSummary".split(" "),
  '.HasShortcode "flag"',
  '.Store.Get "flag"',
  '.Store.Get "m"',
  '.Store.Set "flag" 0',
  '.Store.Add "n" 10',
];

const filesOf = (texts, [own, listed]) => ({
  "hugo.toml": 'baseURL = "https://e.org/"\ndisableKinds = ["rss", "sitemap", "taxonomy", "term"]',
  "layouts/page.html": `page ${own}`,
  "layouts/home.html": `home {{ range site.RegularPages }}${listed}{{ end }}`,
  "content/included.md": "---\n---\n## Included\n{{< flag >}}",
  ...Object.fromEntries(Object.entries(SHORTCODES).map(([name, text]) => [`layouts/_shortcodes/${name}.html`, text])),
  ...Object.fromEntries(texts.map((text, at) => [`content/${"ab"[at]}.md`, `---\n---\n## Head\n${text}`])),
});

const call = fc
  .tuple(fc.constantFrom(...Object.keys(SHORTCODES)), fc.boolean())
  .map(([name, isFirst]) => (isFirst ? `{{% ${name} %}}` : `{{< ${name} >}}`));
const text = fc.array(call, { maxLength: 3 }).map((calls) => calls.join("\n\n"));
const layoutOf = (uses) =>
  fc.array(fc.constantFrom(...uses), { maxLength: 4 }).map((all) => all.map((one) => `{{ ${one} }}|`).join(""));

test("an engine that keeps whole texts gives the bytes of one that keeps none", async () => {
  const layout = layoutOf(READS);
  const paths = fc.array(fc.constantFrom("/", "/a/", "/b/"), { minLength: 4, maxLength: 6 });
  const agree = async (texts, layouts, paths) => {
    const site = await liveSite(filesOf(texts, layouts));
    const keeping = localEngine();
    for (const path of paths) {
      site.restart();
      const { body } = await site.get(path);
      site.publisher.engine = keeping;
      expect((await site.get(path)).body).toBe(body);
    }
  };
  await fc.assert(fc.asyncProperty(fc.tuple(text, text), fc.tuple(layout, layout), paths, agree), {
    seed: 1,
    numRuns: 150,
  });
});

test("it parses a text once, though its shortcodes use the page's store and outputs ask for different parts", async () => {
  const layouts = ['{{ .Content }}{{ .TableOfContents }}{{ .Store.Get "n" }}', "{{ .Plain }}{{ .WordCount }}"];
  const site = await liveSite(filesOf(["marked {{< once >}} {{< count >}} {{< toc >}}"], layouts));
  site.publisher.engine = localEngine();
  const parse = vi.spyOn(markdown, "parse");
  await site.get("/a/");
  expect((await site.get("/")).body).toContain("marked first 1");
  expect((await site.get("/a/")).body).toMatch(/marked first 1.*<\/nav>1$/s);
  expect(parse.mock.calls.filter(([text]) => text.includes("marked"))).toHaveLength(1);
});

test("a text has the same random numbers wherever it is shown, and they are not another text's or the layout's", async () => {
  const twice = "{{% random %}} {{< random >}} {{< random >}}";
  const site = await liveSite(filesOf([twice, twice], ["{{ math.Rand }} {{ .Plain }}", "{{ .Plain }} "]));
  const numbersAt = async (path) => (await site.get(path)).body.match(/0\.\d+/g);
  const [home, a, b] = [await numbersAt("/"), await numbersAt("/a/"), await numbersAt("/b/")];
  expect(home).toEqual([...a.slice(1), ...b.slice(1)]);
  expect(new Set([...a, ...b]).size).toBe(8);
});

test("a walk gives each later output of a page what a request for it alone would get", async () => {
  const uses = ['site.Store.Get "n"', 'site.Store.Add "n" 5', ...READS];
  const files = (text, html, json) => ({
    ...filesOf([text], [html, ""]),
    "hugo.toml": 'baseURL = "https://e.org/"\noutputs.page = ["html", "json"]',
    "layouts/page.json": `json ${json}`,
  });
  const agree = async (...parts) => {
    const site = await liveSite(files(...parts));
    const { body } = await site.get("/a/index.json");
    site.publisher.engine = localEngine();
    const { edition, context } = await site.open();
    const walked = (await Array.fromAsync(edition.walk(context))).find(({ file }) => file === "a/index.json");
    expect(walked.output.body).toBe(body);
  };
  await fc.assert(fc.asyncProperty(text, layoutOf(uses), layoutOf(uses), agree), { seed: 1, numRuns: 100 });
});

test("`if .Content` renders no text that plainly has some, and always agrees with `with .Content`", async () => {
  const lines = [
    "# Head",
    "words",
    "a | b",
    "--|--",
    "===",
    "",
    "",
    "<!-- c -->",
    "{{< none >}}",
    "{{% none %}}",
    "[a]: /b",
    "é",
  ];
  const texts = fc
    .sample(fc.array(fc.constantFrom(...lines), { maxLength: 5 }), runs(300))
    .map((some) => some.join("\n"));
  const site = await liveSite({
    "hugo.toml": 'baseURL = "https://e.org/"',
    "layouts/page.html": "page",
    "layouts/home.html":
      "{{ range site.RegularPages }}{{ if and true (or false .Content) }}1{{ else }}0{{ end }}{{ end }}",
    "layouts/section.html": "{{ range site.RegularPages }}{{ with .Content }}1{{ else }}0{{ end }}{{ end }}",
    ...Object.fromEntries(
      ["_shortcodes/none", "_markup/render-heading", "_markup/render-table"].map((name) => [
        `layouts/${name}.html`,
        '{{ "" }}',
      ]),
    ),
    ...Object.fromEntries(texts.map((text, at) => [`content/all/${at}.md`, `---\n---\n${text}`])),
  });
  site.restart();
  const parse = vi.spyOn(markdown, "parse").mockClear();
  const { body } = await site.get("/");
  const parsed = parse.mock.calls.map(([text]) => text);
  parse.mockRestore();
  expect(body).toMatch(/^(?=.*0)(?=.*1)\d{300}$/);
  expect(body).toBe((await site.get("/all/")).body);
  expect([texts.includes("words"), parsed.includes("words"), parsed.includes("# Head")]).toEqual([true, false, true]);
});

test("what a text that `if .Content` passed over writes to a store is there when the store is read", async () => {
  const site = await liveSite({
    "hugo.toml": 'baseURL = "https://e.org/"',
    "layouts/page.html": "page",
    "layouts/home.html": '{{ range site.RegularPages }}{{ if .Content }}+{{ end }}{{ end }}{{ site.Store.Get "n" }}',
    "layouts/_shortcodes/count.html": '{{ site.Store.Add "n" 1 }}',
    "content/a.md": "---\n---\nWords.\n\n{{< count >}}",
    "content/b.md": "---\n---\nWords.\n\n{{< count >}}{{< count >}}",
  });
  expect((await site.get("/")).body).toBe("++3");
});

test("a walk gives a list's later pages the cached partials of its first, as a request does", async () => {
  const site = await liveSite({
    "hugo.toml": 'baseURL = "https://e.org/"\npagination.pagerSize = 1',
    "layouts/page.html": "page",
    "layouts/home.html": `{{ partialCached "number.html" . }} {{ .Paginator.PageNumber }}
{{- if gt .Paginator.PageNumber 1 }} {{ partialCached "number.html" . "later" }}{{ end }}`,
    "layouts/_partials/number.html": "{{ .Paginator.PageNumber }}",
    ...Object.fromEntries(["a", "b", "c"].map((name) => [`content/${name}.md`, "---\n---\n"])),
  });
  const { edition, context } = await site.open();
  const walked = (await Array.fromAsync(edition.walk(context))).find(({ file }) => file === "page/3/index.html");
  expect([walked.output.body, (await site.get("/page/3/")).body]).toEqual(["1 3 3", "1 3 3"]);
});
