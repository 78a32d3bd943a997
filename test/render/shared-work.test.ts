import { Buffer } from "node:buffer";
import { afterEach, expect, test, vi } from "vitest";
import { Site } from "../../src/objects/site/site.ts";
import { liveSite } from "../support/live-site.ts";

afterEach(() => vi.restoreAllMocks());

const CONFIG = 'baseURL = "https://e.org/"\ndisableKinds = ["rss", "sitemap", "taxonomy", "term"]';
/** A template that holds this reports each of its runs to `countRuns`. */
const RUN = "{{ $_ := site.Copyright }}";
const countRuns = () => vi.spyOn(Site.prototype, "Copyright").mock.calls;

const posts = (count, text = (n) => `Text ${n} {{< mark >}}`) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [
      `content/${n % 2 ? "odd" : "even"}/p${n}.md`,
      `---\ntitle: P${n}\nweight: ${n + 1}\ncolour: ${n % 3 ? "red" : "blue"}\n---\n${text(n)}`,
    ]),
  );
const pathOf = (n) => `/${n % 2 ? "odd" : "even"}/p${n}/`;

/** A pass that still lacks some text does not count as a run. */
const indexSite = (count, more = {}) => ({
  "hugo.toml": CONFIG,
  "layouts/all.html": `{{ (resources.Get "index.json" | resources.ExecuteAsTemplate "index.json" . | fingerprint).RelPermalink }}`,
  "layouts/_shortcodes/mark.html": '{{ .Page.Store.Add "marks" 1 }}#{{ .Page.Store.Get "marks" }}',
  "assets/index.json": `{{ range .Site.RegularPages }}{{ $.Scratch.Add "index" (slice .Plain) }}{{ end }}{{ with .Scratch.Get "index" }}{{ if not (in . "") }}${RUN}{{ end }}{{ jsonify . }}{{ end }}`,
  ...posts(count),
  ...more,
});
const indexFrom = async (site, path) =>
  JSON.parse(Buffer.from((await site.get((await site.get(path)).body)).body).toString());

test("an index that every page links is made once, when the release is published, for all isolates", async () => {
  const runs = countRuns();
  const site = await liveSite(indexSite(12));
  expect(runs).toHaveLength(1);
  for (let n = 0; n < 12; n++) {
    if (n % 4 === 0) site.restart();
    expect(await indexFrom(site, pathOf(n))).toEqual(Array.from({ length: 12 }, (_, n) => `Text ${n} #1\n`));
  }
  expect(runs).toHaveLength(1);

  await site.publish(indexSite(12, { "content/odd/p1.md": "---\ntitle: P1\nweight: 2\ncolour: red\n---\nEdited" }));
  site.restart();
  expect((await indexFrom(site, pathOf(0)))[1]).toBe("Edited\n");
  expect(runs).toHaveLength(2);
});

test("a page that links a shared index still names the files that went into it", async () => {
  const site = await liveSite(indexSite(9));
  for (const n of [0, 1]) expect((await site.get(pathOf(n))).inputs.files).toHaveLength(9);
  site.restart();
  expect((await site.get(pathOf(2))).inputs.files).toHaveLength(9);
});

test("a walk makes an index of more pages than one pass renders once", async () => {
  const site = await liveSite(indexSite(230));
  const runs = countRuns();
  const { edition, context } = await site.open("owner");
  const bodies = new Set();
  for await (const { file, output } of edition.walk(context)) if (file.includes("/p")) bodies.add(output.body);
  expect(bodies.size).toBe(1);
  expect(runs).toHaveLength(1);
});

test("the owner's index is not the public's", async () => {
  const site = await liveSite(indexSite(9, { "content/odd/secret.md": "---\nprivate: true\n---\nSecret" }));
  const { edition, context } = await site.open("owner");
  const link = (await edition.respond(context, pathOf(0))).body;
  expect(Buffer.from((await edition.respond(context, link)).body).toString()).toContain("Secret");
  site.restart();
  expect(await indexFrom(site, pathOf(0))).toHaveLength(9);
});

test.each([
  ["nothing of its page", ".", "{{ len .Site.RegularPages }}", 1],
  ["its section", ".", "{{ range .CurrentSection.Pages }}{{ .Summary }}{{ end }}", 2],
  ["a param of a page in a dict", '(dict "page" . "n" 1)', "{{ .page.Params.colour }}", 2],
  ["the page function", '"x"', '{{ page.Param "colour" }} {{ page.Section }}', 4],
  ["a list of pages", "site.Home", "{{ return first 2 .Sections }}", 1],
  ["its title", ".", "{{ .Title }}", 6],
  ["all its params", ".", "{{ len .Params }}", 6],
  ["a counter", ".", "{{ math.Counter }}", 6],
])("a cached partial that reads %s runs once for each answer", async (_, dot, body, count) => {
  const files = (call) => ({
    "hugo.toml": CONFIG,
    "layouts/list.html": "list",
    "layouts/page.html": `{{ ${call} "p" ${dot} }}`,
    "layouts/_partials/p.html": RUN + body,
    "layouts/_shortcodes/mark.html": '{{ .Page.Store.Set "marked" true }}',
    ...posts(6),
  });
  const bodiesOf = async (site) => {
    const bodies = [];
    for (let n = 0; n < 6; n++) bodies.push((await site.get(pathOf(n))).body);
    return bodies;
  };
  const expected = await bodiesOf(await liveSite(files("partial")));
  const site = await liveSite(files("partialCached"));
  const runs = countRuns();
  expect(await bodiesOf(site)).toEqual(expected);
  expect(runs).toHaveLength(count);
});

test.each([
  [
    "a store that the layout filled",
    '{{ .Store.Set "t" .Title }}{{ (resources.FromString "t" `{{ .Store.Get "t" }}` | resources.ExecuteAsTemplate "t" .).Content }}',
    "P0 P1",
  ],
  [
    "a store that only some layouts filled",
    '{{ if eq .Title "P1" }}{{ .Store.Set "n" 5 }}{{ end }}{{ (resources.FromString "t" `{{ .Store.Add "n" 1 }}{{ .Store.Get "n" }}` | resources.ExecuteAsTemplate "t" .).Content }}',
    "1 6",
  ],
  [
    "the text of a page whose store the caller filled",
    '{{ $p := site.GetPage "/even/p2" }}{{ $p.Store.Set "from" .Title }}{{ partialCached "text" $p }}',
    "P0 P1",
  ],
  ["the block of a decorator", '{{ $t := .Title }}{{ with partialCached "wrap" 1 }}{{ $t }}{{ end }}', "P0 P1"],
  ["a page that an inner partial reads", '{{ partialCached "outer" . }}', "even odd"],
])("shared work that reads %s gives each page its own result, in any order", async (_, layout, expected) => {
  const site = await liveSite({
    "hugo.toml": CONFIG,
    "layouts/list.html": "list",
    "layouts/page.html": layout,
    "layouts/_partials/text.html": "{{ trim .Plain `\n` }}",
    "layouts/_partials/wrap.html": "{{ inner . }}",
    "layouts/_partials/outer.html": '{{ partialCached "section" . }}',
    "layouts/_partials/section.html": "{{ .Section }}",
    "layouts/_shortcodes/from.html": '{{ .Page.Store.Get "from" }}',
    ...posts(3, () => "{{< from >}}"),
  });
  for (const order of [
    [0, 1],
    [1, 0],
  ]) {
    site.restart();
    const bodies = [];
    for (const n of order) bodies[n] = (await site.get(pathOf(n))).body;
    expect(bodies.join(" ")).toBe(expected);
  }
});

test("a result that shows the clock is shared only by renders for the same instant", async () => {
  const site = await liveSite({
    "hugo.toml": CONFIG,
    "layouts/list.html": "list",
    "layouts/page.html": '{{ partialCached "p" . }}',
    "layouts/_partials/p.html": `${RUN}{{ now.Unix }}`,
    ...posts(2, () => ""),
  });
  const runs = countRuns();
  const first = await site.get(pathOf(0));
  expect(await site.get(pathOf(1))).toMatchObject({ body: first.body, inputs: { isVolatile: true } });
  expect(runs).toHaveLength(1);
  site.world.time += 1000;
  expect((await site.get(pathOf(1))).body).toBe(String(Number(first.body) + 1));
});
