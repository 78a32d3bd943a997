import { expect, onTestFinished, test } from "vitest";
import { writesIn } from "../publish/world.ts";
import { post } from "../support/blog.ts";
import { startDataSource } from "../support/data-source.ts";
import { isolateOf, storedSite } from "./site.ts";

const HOUR = 3_600_000;
const PIXEL = "R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUwAOw==";
const STYLE = '{{ (resources.Get "site.css" | minify | fingerprint).RelPermalink }}';
const posts = Object.fromEntries(
  Array.from({ length: 12 }, (_, at) => [`content/p${at}.md`, post(`P${at}`, `date: 2024-01-${10 + at}`)]),
);
const files = (more = {}) => ({
  "hugo.toml": 'baseURL = "https://example.org/"\npagination.pagerSize = 5\ndisableKinds = ["taxonomy", "term"]',
  "layouts/page.html": `${STYLE} {{ .Content }} {{ with .Next }}{{ .Title }}{{ end }} {{ now.UTC.Year }}`,
  "layouts/home.html": "{{ range .Paginator.Pages }}{{ .Summary }}{{ end }}",
  "assets/site.css": "a { color: red }",
  "static/notes.txt": "notes",
  "static/long.txt": "long ".repeat(60_000),
  ...posts,
  ...more,
});
const packsIn = (world) => world.keys("packs/pages-");
const storedBytes = (world) => packsIn(world).reduce((sum, key) => sum + world.objects.get(key).bytes.length, 0);

test("a new isolate serves pages, assets, files and redirects after two waits, just as they are rendered", async () => {
  const site = await storedSite(
    files({ "content/huge.md": post("Huge", "aliases: [/old/]\nsummary: s", "word ".repeat(60_000)) }),
  );
  const style = (await site.get("/p1/")).body.split(" ")[0];
  const rendering = site.withoutStore();
  const paths = "/ /p1/ /p1/index.html /page/2/ /page/1/ /old/ /huge/ /index.xml /feed.json /notes.txt /long.txt";
  for (const path of [...paths.split(" "), style]) {
    const [stored, rendered] = [await site.get(path), await rendering.get(path)];
    expect(rendered.source).toBe("render");
    expect(stored, path).toEqual({ ...rendered, source: "precomputed", waits: 2 });
  }
  expect(await site.get("/long.txt", { range: "bytes=5-8" })).toMatchObject({ status: 206, body: "long" });
  expect(await site.get("/page/9/")).toMatchObject({ status: 404, source: "render" });
});

test("an edit to a post's text redoes that post and the lists that show it, from the moment that it is live", async () => {
  const site = await storedSite(files());
  const style = (await site.get("/p1/")).body.split(" ")[0];
  await site.publish(files({ "content/p5.md": `${posts["content/p5.md"]}More.` }));
  const paths = ["/", "/page/2/", "/page/3/", "/p4/", "/p5/", "/p6/", "/index.xml", "/sitemap.xml", style];
  const rendered = [];
  for (const path of paths) if ((await site.get(path)).source === "render") rendered.push(path);
  expect(rendered).toEqual(["/page/2/", "/p5/", "/index.xml"]);
  expect(await site.get("/p4/")).toMatchObject({ source: "precomputed", waits: 2 });
  await site.job.runJob();
  expect(await site.get("/p5/")).toMatchObject({ source: "precomputed", body: expect.stringContaining("More.") });
});

test("after a change that every page depends on, only the pages whose bytes differ are written", async () => {
  const long = (title: string) => post(title, "summary: s", "word ".repeat(20_000));
  const site = await storedSite(files({ "content/a.md": long("A"), "content/b.md": long("B") }));
  const [before, size] = [packsIn(site.world), storedBytes(site.world)];
  await site.publish(files({ "content/a.md": long("A"), "content/b.md": long("B"), "data/new.json": "{}" }));
  expect((await site.get("/a/")).source).toBe("render");
  await site.job.runJob();
  expect((await site.get("/a/")).source).toBe("precomputed");
  expect(packsIn(site.world)).toEqual(expect.arrayContaining(before));
  expect(storedBytes(site.world) - size).toBeLessThan(20_000);
});

test("an idle job writes nothing, and replaced copies are collected", async () => {
  const version = (mark: number) => files({ "layouts/page.html": `{{ strings.Repeat 200000 "${mark}" }}` });
  const site = await storedSite(version(0));
  const size = storedBytes(site.world);
  for (let mark = 1; mark < 5; mark++) {
    await site.publish(version(mark));
    await site.job.runJob();
  }
  // The first pack stays, for the feeds in it that have not changed.
  expect(storedBytes(site.world)).toBeLessThan(2.1 * size);
  site.wait(48 * HOUR);
  await site.job.runJob();
  site.world.log.length = 0;
  expect(await site.job.step()).toBe(true);
  expect(writesIn(site.world.log)).toEqual([]);
});

test("packs that are mostly waste are compacted, and an isolate with the old index follows", async () => {
  const layout = (mark: string) =>
    `{{ if eq .Title "P0" }}kept{{ else }}{{ strings.Repeat 250000 "${mark}" }}{{ end }}`;
  const many = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`content/q${at}.md`, post(`Q${at}`)]));
  const kept = (at: number) => `{{ if lt (mod (hash.FNV32a .Title) 4) ${at} }}x{{ else }}${layout("a")}{{ end }}`;
  const site = await storedSite(files({ ...many, "layouts/page.html": kept(0) }));
  const size = storedBytes(site.world);
  await site.publish(files({ ...many, "layouts/page.html": kept(3) }));
  await site.job.step();
  const reader = isolateOf(site.world);
  await site.job.runJob();
  expect(storedBytes(site.world)).toBeLessThan(size / 2);
  const rendering = site.withoutStore();
  for (const path of Object.keys(many).map((file) => file.slice(7, -3).concat("/"))) {
    expect(await reader.get(path)).toMatchObject({ source: "precomputed", body: (await rendering.get(path)).body });
  }
});

test("a page that prints the year lasts until the new year", async () => {
  const site = await storedSite(files());
  site.wait(365 * 24 * HOUR - 1);
  expect(await site.get("/p1/")).toMatchObject({ source: "precomputed", body: expect.stringMatching(/2030$/) });
  site.wait(1);
  expect(await site.get("/p1/")).toMatchObject({ source: "render", body: expect.stringMatching(/2031$/) });
  await site.job.runJob();
  expect(await site.get("/p1/")).toMatchObject({ source: "precomputed", body: expect.stringMatching(/2031$/) });
});

test("a page that shows a running clock is served while a new one is made", async () => {
  const site = await storedSite(files({ "layouts/page.html": '{{ now.UTC.Format "15:04" }}' }));
  site.wait(HOUR / 2);
  const isolate = isolateOf(site.world);
  expect(await isolate.get("/p1/")).toMatchObject({ source: "precomputed", body: "00:00" });
  expect(await isolate.get("/p1/")).toMatchObject({ source: "memory", body: "00:30" });
  site.wait(HOUR);
  await site.job.runJob();
  expect(await site.get("/p1/")).toMatchObject({ source: "precomputed", body: "01:30" });
});

test("a page that shows a remote file follows it", async () => {
  const source = await startDataSource();
  onTestFinished(() => source.stop());
  source.answer.body = '["one"]';
  const site = await storedSite(
    files({
      "config/_default/security.toml": source.files["config/_default/security.toml"],
      "layouts/page.html": `{{ (resources.GetRemote "${source.url}/books.json").Content | safeHTML }}`,
    }),
  );
  expect(await site.get("/p1/")).toMatchObject({ source: "precomputed", body: '["one"]' });
  source.answer.body = '["two"]';
  site.wait(HOUR / 2);
  await site.job.runJob();
  expect(await site.get("/p1/")).toMatchObject({ source: "precomputed", body: '["two"]' });
});

test("the next edition is stored ahead, and served from its second", async () => {
  const site = await storedSite(files({ "content/soon.md": post("Soon", "date: 2030-01-01T00:05:00Z") }));
  site.wait(5 * 60_000 - 1);
  expect([(await site.get("/soon/")).status, (await site.get("/")).body]).toEqual([
    404,
    expect.not.stringContaining("Soon"),
  ]);
  site.wait(1);
  expect(await site.get("/soon/")).toMatchObject({ status: 200, source: "precomputed" });
  expect(await site.get("/")).toMatchObject({ source: "precomputed", body: expect.stringContaining("Soon") });
});

test("a site that is closed serves no stored page, and keeps none", async () => {
  const site = await storedSite(files());
  await site.publish(files({ "hugo.toml": 'baseURL = "https://example.org/"\ndeckle.private = true' }));
  expect((await site.get("/p1/")).status).toBe(401);
  await site.job.runJob();
  expect([(await site.get("/notes.txt")).status, packsIn(site.world)]).toEqual([401, []]);
});

test("a generated asset goes with the last stored page that links it", async () => {
  const layout = '{{ (resources.FromString "text.txt" .RawContent | fingerprint).RelPermalink }}';
  const site = await storedSite(files({ "layouts/page.html": layout }));
  const [edited, other] = [(await site.get("/p1/")).body, (await site.get("/p2/")).body];
  await site.publish(files({ "layouts/page.html": layout, "content/p1.md": `${posts["content/p1.md"]}More.` }));
  for (const _ of ["before the job", "after it"]) {
    expect((await site.get(edited)).source).toBe("render");
    expect(await site.get(other)).toMatchObject({ status: 200, source: "precomputed" });
    await site.job.runJob();
  }
});

test("an image is made on request until the job has come to it", async () => {
  const layout = `{{ $image := resources.FromString "a.gif" (base64Decode "${PIXEL}") }}
{{- range seq 30 }}{{ ($image.Resize (printf "%dx png" .)).RelPermalink }} {{ end }}`;
  const site = await storedSite(files());
  await site.publish(files({ "layouts/home.html": layout }));
  await site.job.step();
  const home = await site.get("/");
  const last = home.body.trim().split(" ").at(-1);
  expect([home.source, await site.get(last)]).toMatchObject(["precomputed", { status: 200, source: "render" }]);
  await site.job.runJob();
  expect(await site.get(last)).toMatchObject({ source: "precomputed", headers: { "content-type": "image/png" } });
});

test("the status gives progress, the pages that failed and the broken links", async () => {
  const broken = files({
    "layouts/page.html": '<a href="/gone/"></a><a href="/notes.txt"></a><a href="../p1"></a>{{ .Content }}',
    "layouts/home.html": '{{ if eq .Paginator.PageNumber 2 }}{{ errorf "not this one" }}{{ end }}home',
    "content/p3.md": post("P3", "", "[a](missing.png) [b](https://example.org/p2/#top) [c](https://example.com/x)"),
  });
  const site = await storedSite(broken);
  const status = await site.status();
  expect(status).toMatchObject({ done: status.total, failed: [{ url: "/page/2/", message: /not this one/ }] });
  expect(status.brokenLinks).toEqual([
    { link: "/gone/", page: "/p3/", pages: 12 },
    { link: "/p3/missing.png", page: "/p3/", pages: 1 },
  ]);
  await site.publish({ ...broken, "content/p3.md": post("P3", "", "Mended.") });
  expect((await site.status()).done).toBeLessThan(status.total);
  await site.job.runJob();
  expect((await site.status()).brokenLinkCount).toBe(1);
});

test("before the job has run, a small site's page that finds its texts one by one waits for them once", async () => {
  const chain = (at) => post(`P${at}`, "", at < 6 ? `{{< next "/p${at + 1}" >}}` : "The end");
  const site = await storedSite({
    "hugo.toml": 'baseURL = "https://example.org/"',
    "layouts/all.html": "{{ .Content }}",
    "layouts/_shortcodes/next.html": "{{ (site.GetPage (.Get 0)).Plain }}",
    ...Object.fromEntries(Array.from({ length: 7 }, (_, at) => [`content/p${at}.md`, chain(at)])),
  });
  const page = await site.withoutStore().get("/p0/");
  expect(page).toMatchObject({ source: "render", body: expect.stringContaining("The end"), waits: 3 });
});

test("the job stores every short list, and reports the one that fails among them", async () => {
  const tags = Array.from({ length: 20 }, (_, at) => `t${at}`);
  const site = await storedSite({
    "hugo.toml": 'baseURL = "https://example.org/"',
    "layouts/all.html":
      '{{ if eq .Path "/tags/t7" }}{{ errorf "no" }}{{ end }}{{ range .Pages }}{{ .Summary }}{{ end }}',
    ...Object.fromEntries(tags.map((tag) => [`content/${tag}.md`, post(tag, `tags: [${tag}]`, `Of ${tag}.`)])),
  });
  for (const tag of tags.filter((tag) => tag !== "t7"))
    expect(await site.get(`/tags/${tag}/`)).toMatchObject({ source: "precomputed", body: `<p>Of ${tag}.</p>` });
  expect((await site.status()).failed.map(({ url }) => url)).toEqual(["/tags/t7/"]);
});

test("a sitemap too long to hold twice is stored and served whole, and well-formed", async () => {
  const site = await storedSite({
    "hugo.toml": 'baseURL = "https://example.org/"',
    "layouts/all.html": "page",
    "layouts/sitemap.xml": '<u>{{ range 5000 }}<l>{{ . }}{{ strings.Repeat 900 "é" }}{{ "\\x01" }}</l>{{ end }}</u>',
  });
  const whole = `<u>${Array.from({ length: 5000 }, (_, at) => `<l>${at}${"é".repeat(900)}</l>`).join("")}</u>`;
  const [stored, rendered] = [await site.get("/sitemap.xml"), await site.withoutStore().get("/sitemap.xml")];
  expect([stored.source, stored.body === whole, rendered.body === whole]).toEqual(["precomputed", true, true]);
  expect(stored.headers.etag).toBe(rendered.headers.etag);
});
