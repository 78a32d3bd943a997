import fc from "fast-check";
import { expect, test } from "vitest";
import { encodePng } from "../../src/assets/images/png.ts";
import { isolateOf, storedSite } from "../precompute/site.ts";
import { runs } from "../support/runs.ts";
import { publish } from "./world.ts";

const DAY = 24 * 3_600_000;
const NAMES = ["ant", "bee", "cat"];
const photo = (shade) => encodePng({ width: 4, height: 4, data: new Uint8Array(64).fill(shade) });

const THEME = {
  "hugo.toml": 'baseURL = "https://example.org/"',
  "assets/index.json": "{{ range site.RegularPages }}{{ .Title }} {{ .Plain }}{{ end }}{{ hugo.Data.padding.text }}",
  "assets/site.css": "a { color: red }",
  "layouts/all.html": `{{ $index := resources.Get "index.json" }}
{{ range slice "all.json" "all.js" }}<a href="{{ (resources.ExecuteAsTemplate . site.Home $index | fingerprint).RelPermalink }}"></a>{{ end }}
<a href="{{ (resources.ExecuteAsTemplate "plain.json" site.Home $index).RelPermalink }}"></a>
<a href="{{ (resources.Get "site.css" | minify | fingerprint).RelPermalink }}"></a>
{{ .Content }} {{ range .Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}
{{ with .Params.cover }}<a href="{{ ((resources.Get .).Resize "2x").RelPermalink }}"></a>{{ end }}
{{ with .Resources.Get "photo.png" }}<a href="{{ (.Resize "3x").RelPermalink }}"></a><a href="{{ .RelPermalink }}"></a>{{ end }}
{{ if .IsPage }}<a href="{{ (resources.FromString (printf "%s.css" .Title) .Plain | fingerprint).RelPermalink }}"></a>{{ end }}`,
  "content/stays.md": "---\ntitle: stays\n---\nText",
};

/** Every URL and text that belongs to a page has its name in it. */
function filesOf(fieldsByName) {
  const pages = Object.entries(fieldsByName).flatMap(([name, fields]) => [
    [
      `content/${name}/index.md`,
      `---\n{title: ${name}x, tags: [${name}x], cover: ${name}.png, ${fields}}\n---\n${name}x`,
    ],
    [`content/${name}/photo.png`, photo(name.charCodeAt(0))],
  ]);
  const covers = NAMES.map((name) => [`assets/${name}.png`, photo(name.charCodeAt(1))]);
  return { ...THEME, ...Object.fromEntries([...covers, ...pages]) };
}

async function crawl(isolate, urls) {
  for (const url of urls) {
    const { body } = await isolate.get(url);
    for (const [, link] of body.matchAll(/href="(\/[^"]*)"/g)) urls.add(link);
  }
}

async function tracesOf(isolate, urls, name) {
  const traces = [];
  for (const url of urls) {
    const { status, body } = await isolate.get(url);
    if (body.includes(`${name}x`) || (status !== 404 && new RegExp(`/${name}[x/_]`).test(url))) traces.push(url);
  }
  return traces;
}

const WAYS = ["private: true", "draft: true", "date: 2099-01-01", "expires", "deleted", "rolled back"];

test("a page that is hidden or removed in any way leaves no trace at any URL that was ever served", async () => {
  const step = fc.record({ way: fc.constantFrom(...WAYS), jobBefore: fc.boolean(), jobAfter: fc.boolean() });
  const property = fc.asyncProperty(fc.array(step, { minLength: 3, maxLength: 3 }), async (steps) => {
    const fields = {};
    const site = await storedSite(filesOf(fields));
    const urls = new Set(["/", "/tags/", "/index.xml", "/feed.json", "/sitemap.xml"]);
    for (const [at, { way, jobBefore, jobAfter }] of steps.entries()) {
      const name = NAMES[at];
      fields[name] = way === "expires" ? `expiryDate: ${new Date(site.world.time + DAY).toISOString()}` : "";
      await site.publish(filesOf(fields));
      if (jobBefore) await site.job.runJob();
      const warm = isolateOf(site.world);
      await crawl(warm, urls);
      expect((await tracesOf(warm, urls, name)).length).toBeGreaterThan(10);

      if (way === "deleted" || way === "rolled back") delete fields[name];
      else if (way !== "expires") fields[name] = way;
      if (way === "rolled back") await site.rollBack();
      else if (way !== "expires") await site.publish(filesOf(fields));
      site.wait(DAY);
      if (jobAfter) await site.job.runJob();
      for (const isolate of [warm, isolateOf(site.world)]) expect(await tracesOf(isolate, urls, name)).toEqual([]);
    }
  });
  const examples = [WAYS.slice(0, 3), WAYS.slice(3)].map((ways, at) => [
    ways.map((way) => ({ way, jobBefore: at === 0, jobAfter: false })),
  ]);
  await fc.assert(property, { ...runs(5), examples });
});

test("a photo that a feed reader still links is served before any page of a new release has linked it", async () => {
  const site = await storedSite(filesOf({}));
  await site.publish(filesOf({ ant: "" }));
  const [url] = /\/ant\/photo_hu_\w+\.png/.exec((await site.get("/ant/")).body);
  await site.publish(filesOf({ ant: "", bee: "" }));
  expect((await site.get(url)).status).toBe(200);
  await site.publish({ ...filesOf({ ant: "" }), "content/ant/photo.png": photo(1) });
  expect((await site.get(url)).status).toBe(404);
});

test("a preview stops showing a page once that is private on the live site, and after it is deleted there", async () => {
  const site = await storedSite(filesOf({ ant: "", bee: "" }));
  const { previewPath } = await publish(site.publisher, filesOf({ ant: "", bee: "", cat: "draft: true" }), "next");
  const shown = async () => {
    const { body } = await site.get(`${previewPath}index.xml`);
    return NAMES.filter((name) => body.includes(`${name}x`));
  };
  expect(await shown()).toEqual(NAMES);
  await site.publish(filesOf({ ant: "private: true", bee: "" }));
  expect(await shown()).toEqual(["bee", "cat"]);
  await site.publish(filesOf({ bee: "" }));
  expect(await shown()).toEqual(["bee", "cat"]);
  expect((await site.get(`${previewPath}ant/photo.png`)).status).toBe(404);
});

test("derived results are collected once no kept release uses them, and the rest stay", async () => {
  // A very short result is not stored apart.
  const padding = { "data/padding.toml": `text = "${" ".repeat(1000)}"` };
  const site = await storedSite({ ...filesOf({ ant: "", bee: "" }), ...padding });
  const derived = () => site.world.keys("derived/v1/assets/1/").filter((key) => /\/(bytes|image)\//.test(key));
  const texts = () => derived().map((key) => Buffer.from(site.world.objects.get(key).bytes).toString());
  const images = () => derived().filter((key) => key.includes("/image/")).length;
  expect([texts().some((text) => text.includes("antx")), images()]).toEqual([true, 4]);
  for (let count = 0; count < 21; count++) await site.publish({ ...filesOf({ bee: "" }), ...padding });
  for (let day = 0; day < 4; day++) {
    site.wait(DAY);
    await site.job.runJob();
  }
  expect([texts().some((text) => text.includes("antx")), images()]).toEqual([false, 2]);
  const urls = new Set(["/"]);
  await crawl(site.withoutStore(), urls);
  for (const url of urls) expect((await site.get(url)).status, url).toBe(200);
  site.wait(DAY);
  site.world.log.length = 0;
  await site.job.runJob();
  expect(site.world.log.filter((call) => /^(put|delete)/.test(call))).toEqual([]);
});
