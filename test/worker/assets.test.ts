import { createHash } from "node:crypto";
import sharp from "sharp";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const photo = sharp({ create: { width: 200, height: 100, channels: 3, background: "#c04020" } });
const site = {
  "hugo.toml": 'baseURL = "https://example.org/"\ndisableKinds = ["taxonomy", "term"]',
  "assets/main.scss": '@import "colors"; a { color: darken($link, 10%) }',
  "assets/_colors.scss": "$link: #f00;",
  "assets/modern.scss": '@use "sass:math"; b { top: math.div(4px, 2) }',
  "assets/main.ts": 'import { name } from "@params"; console.log(name as string)',
  "assets/icon.svg": "<svg/>",
  "content/trip/index.md": "---\ntitle: Trip\n---",
  "content/trip/photo.jpg": await photo.withMetadata({ orientation: 6 }).jpeg().toBuffer(),
  "layouts/home.html": `{{ with resources.Get "main.scss" | toCSS | minify | fingerprint }}{{ .RelPermalink }}{{ end }}
    {{ (resources.Get "modern.scss" | css.Sass (dict "transpiler" "dartsass") | minify).RelPermalink }}
    {{ (resources.Get "main.ts" | js.Build (dict "params" (dict "name" "Deckle") "minify" true)).RelPermalink }}
    {{ (resources.Get "icon.svg" | fingerprint).RelPermalink }} {{ (resources.Get "icon.svg").RelPermalink }}`,
  "layouts/page.html": `{{ with .Resources.Get "photo.jpg" }}{{ (.Resize "50x webp").RelPermalink }}
    {{ (.Crop "30x40 TopLeft").RelPermalink }} {{ (.Filter images.AutoOrient images.Grayscale).RelPermalink }}{{ end }}`,
};

const data = scratchFolder();
let worker: TestWorker;
let linked: string[];
let images: string[];
const linksOf = async (path) => (await worker.text(path)).trim().split(/\s+/);

beforeAll(async () => {
  worker = await startWorker({ data });
  await worker.publish(site);
  [linked, images] = [await linksOf("/"), await linksOf("/trip/")];
  // What follows is served by a Worker that never rendered the pages.
  await worker.stop();
  worker = await startWorker({ data });
});
afterAll(() => worker.stop());

test("a file that is only fingerprinted is immutable, and under its own name it is not", async () => {
  const lives = linked.slice(3).map(async (path) => (await worker.get(path)).headers.get("cache-control"));
  expect(await Promise.all(lives)).toEqual(["public, max-age=31536000, immutable", "public, no-cache"]);
});

test("serves what Sass and esbuild made", async () => {
  const [classic, modern, script] = await Promise.all(linked.map((path) => worker.text(path)));
  expect([classic, modern]).toEqual(["a{color:#c00}", "b{top:2px}"]);
  expect(script).toContain('"Deckle"');
  expect(linked[0]).toBe(`/main.min.${createHash("sha256").update(classic).digest("hex")}.css`);
});

test("makes an image on its first request, and only one that a template asked for", async () => {
  const describe = async (path) => {
    const { width, height, format } = await sharp(await (await worker.get(path)).bytes()).metadata();
    return `${width}x${height} ${format}`;
  };
  expect(await Promise.all(images.map(describe))).toEqual(["50x25 webp", "30x40 jpeg", "100x200 jpeg"]);
  expect((await worker.get("/trip/photo_hu_0123456789abcdef.webp")).status).toBe(404);
});

test("a Sass error refuses the publish", async () => {
  await expect(worker.publish({ ...site, "assets/_colors.scss": "\n$link: $none;" })).rejects.toThrow(
    "assets/_colors.scss:2:8",
  );
});

test("a fingerprinted file is immutable, and outlasts its release", async () => {
  await worker.publish({ ...site, "assets/_colors.scss": "$link: #00f;" });
  expect(await worker.text((await linksOf("/"))[0])).toBe("a{color:#00c}");
  const old = await worker.get(linked[0]);
  expect(await old.text()).toBe("a{color:#c00}");
  expect(old.headers.get("cache-control")).toContain("immutable");
});

test("a post that turns private takes its processed images with it", async () => {
  await worker.publish({ ...site, "content/trip/index.md": "---\ntitle: Trip\nprivate: true\n---" });
  expect((await worker.get(images[0])).status).toBe(404);
});
