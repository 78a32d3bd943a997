import { join } from "node:path";
import sharp from "sharp";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { deckle } from "../support/cli.ts";
import { writeSite } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const page = (fields, text = "") => `${JSON.stringify(fields)}\n${text}`;
const all = (html, pattern) => [...html.matchAll(pattern)].map((match) => match[1]);
const menuOf = (html) => all(/<nav aria-label="Site">.*?<\/nav>/s.exec(html)[0], /href="(.*?)"/g);
const SVG = `<svg xmlns="http://www.w3.org/2000/svg"/>`;

let worker: TestWorker;
beforeAll(async () => {
  worker = await startWorker();
});
afterAll(() => worker.stop());

describe("a site with content alone", () => {
  const days = Array.from({ length: 105 }, (_, day) => [
    `content/log/${day}.md`,
    page({ title: `Day ${day}`, date: new Date(Date.UTC(2020, 0, day + 1)) }),
  ]);
  beforeAll(() =>
    worker.publish(
      {
        ...Object.fromEntries(days),
        "content/now.md": page({ title: "Now" }),
        "content/bits/a.md": page({ date: "2024-01-04", tags: ["x"] }, "1 < 2 & [now](../now.md)[^1]\n\n[^1]: A"),
        "content/bits/b.md": page({ date: "2024-01-03" }, "[call](tel:12) [run](javascript:x)[^1]\n\n[^1]: B"),
        "content/bits/photo/index.md": page({ date: "2024-01-02" }),
        "content/bits/photo/one.svg": SVG,
        "content/bits/clip.md": page({ title: "<b>Clip</b>", date: "2024-01-01", audio: "audio/a.mp3" }),
        "assets/css/custom.css": ".mine {}",
      },
      "--base-url",
      "https://example.org/blog/",
    ),
  );

  test("has a menu of its sections, undated pages and used taxonomies", async () => {
    const paths = ["bits", "log", "now", "tags", "archive", "search"].map((name) => `/blog/${name}/`);
    expect(menuOf(await worker.text("/blog/"))).toEqual(paths);
  });

  test("has a timeline whose notes work away from their own pages", async () => {
    const html = await worker.text("/blog/");
    expect(html).toContain(`<a href="/blog/now/">now</a>`);
    expect(html).toContain(`href="tel:12"`);
    expect(html).not.toContain("javascript:");
    expect(html).toContain(`src="/blog/bits/photo/one.svg"`);
    expect(html).toContain(`src="/blog/audio/a.mp3"`);
    expect(html).not.toContain("<b>");
    expect(new Set(all(html, / id="(fn:.*?)"/g)).size).toBe(2);
  });

  test("names an untitled note by its first words, and gives a photo a card", async () => {
    expect(await worker.text("/blog/bits/a/")).toContain("<title>1 &lt; 2 &amp; now · Journal</title>");
    const card = `<meta property="og:image" content="https://example.org/blog/bits/photo/one.svg">`;
    expect(await worker.text("/blog/bits/photo/")).toContain(card);
  });

  test("has an archive in pages of 100, which no list or sitemap shows", async () => {
    const second = await worker.text("/blog/archive/page/2/");
    expect(all(second, />Day (\d+)</g).join("")).toBe("876543210");
    expect(second).toContain(`<link rel="canonical" href="https://example.org/blog/archive/page/2/">`);
    expect(await worker.text("/blog/sitemap.xml")).not.toMatch(/archive|search/);
  });

  test("has a search page with pages of results and a nearest spelling", async () => {
    const second = await worker.text("/blog/search/?q=day&page=2");
    expect(second).toContain("105 results");
    expect(all(second, /href="(.*?)" rel="(?:prev|next)"/g)).toEqual([
      "/blog/search/?q=day",
      "/blog/search/?q=day&amp;page=3",
    ]);
    expect(all(second, /<h2><a .*?>(.*?)</g).slice(0, 2)).toEqual(["Day 84", "Day 83"]);
    expect(await worker.text("/blog/search/?q=dya")).toContain('Did you mean <a href="/blog/search/?q=day">day</a>?');
  });

  test("links a stylesheet that ends with the site's own, and feeds that exist", async () => {
    const html = await worker.text("/blog/tags/x/");
    expect(await worker.text(all(html, /rel="stylesheet" href="(.*?)"/g)[0])).toMatch(/\.mine \{\}$/);
    const feeds = all(html, /rel="alternate" type=".*?" href="(.*?)"/g);
    expect(await Promise.all(feeds.map(async (url) => (await worker.get(url)).status))).toEqual(Array(6).fill(200));
  });
});

test("a site's own menu, archive and search pages come first", async () => {
  await worker.publish({
    "hugo.toml": `[[menus.main]]\nname = "Elsewhere"\nurl = "https://example.net/"`,
    "content/archive/old.md": page({ title: "An old page" }),
    "content/search.md": page({ title: "The search for quince" }),
  });
  const home = await worker.text("/");
  expect(menuOf(home)).toEqual(["https://example.net/", "/archive/", "/search/"]);
  expect(home).toContain("An old page");
  expect(await worker.text("/archive/")).toContain("h-feed");
  expect(await worker.text("/search/")).toContain(`<h1 class="p-name">The search for quince</h1>`);
});

test("every language has an archive and a search page", async () => {
  await worker.publish({
    "hugo.toml": "[languages.en]\nweight = 1\n[languages.de]\nweight = 2",
    "content/a.de.md": page({ title: "Quitte", date: "2024-03-01" }),
  });
  const html = await worker.text("/de/archive/");
  expect(html).toMatch(/März 2024.*Quitte/s);
  expect(menuOf(html)).toEqual(["/de/archive/", "/de/search/"]);
});

test("pictures get their upright size, a HEIC file a warning, and a link to a note's file its page", async () => {
  const sideways = sharp({ create: { width: 40, height: 20, channels: 3, background: "red" } });
  const { stderr } = await worker.publish({
    "content/trip/index.md": page(
      { title: "Trip", external_url: "https://www.example.com/a" },
      "![](a.jpg) ![](b.heic)",
    ),
    "content/trip/a.jpg": await sideways.withMetadata({ orientation: 6 }).jpeg().toBuffer(),
    "content/trip/b.heic": "\0\0\0\x18ftypheic",
    "content/notes/First note.md": "[next](Second%20note.md#end) [plain](<Second note.md>)",
    "content/notes/Second note.md": "Text",
  });
  const trip = await worker.text("/trip/");
  expect(trip).toContain('src="/trip/a.jpg" alt="" width="20" height="40"');
  expect(trip).toContain('href="https://www.example.com/a">example.com<');
  expect(stderr).toContain("/trip/b.heic is a HEIC picture");
  expect(await worker.text("/notes/first-note/")).toContain(
    '<a href="/notes/second-note/#end">next</a> <a href="/notes/second-note/">plain</a>',
  );
});

test("an animated GIF that is resized still moves, as it does in a build", async () => {
  const frame = (background) =>
    sharp({ create: { width: 40, height: 20, channels: 3, background } })
      .png()
      .toBuffer();
  const frames = await Promise.all(["red", "green", "blue"].map(frame));
  const files = {
    "assets/a.gif": await sharp(frames, { join: { animated: true } })
      .gif()
      .toBuffer(),
    "layouts/home.html": '{{ ((resources.Get "a.gif").Resize "20x").RelPermalink }}',
    "content/now.md": "",
  };
  await worker.publish(files);
  const [path, folder] = [await worker.text("/"), writeSite(files)];
  await deckle(["build"], { cwd: folder });
  for (const gif of [await (await worker.get(path)).bytes(), join(folder, "public", path)])
    expect(await sharp(gif).metadata()).toMatchObject({ format: "gif", width: 20, height: 10, pages: 3 });
});
