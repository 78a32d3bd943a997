import { expect, test } from "vitest";
import { openLocalSite } from "../../src/cli/local/site.ts";
import { blog, post } from "../support/blog.ts";
import { listen, readFeeds, strictText } from "../support/feeds.ts";
import { writeSite } from "../support/folders.ts";
import { liveSite } from "../support/live-site.ts";

const CONFIG = 'baseURL = "https://example.org/"\ntitle = "Blog"\n';
const feedsOf = (site, folder = "/") => readFeeds(async (path) => (await site.get(path)).body, folder);
const titlesOf = async (site, folder?) => (await feedsOf(site, folder)).json.items.map(({ title }) => title);

async function walk(files, options = {}) {
  const { edition, context } = await openLocalSite(writeSite(files), options, { show() {} });
  return Array.fromAsync(edition.walk(context));
}

test("all three formats give full text, ids, dates and links, and an untitled post no title", async () => {
  const site = await liveSite(
    blog({
      "hugo.toml": 'baseURL = "https://example.org/blog/"\n[deckle]\nhub = "https://hub.example/"',
      "content/posts/note.md":
        "---\ndate: 2024-03-01T10:00:00+05:30\nguid: tag:example.org,2024:1\n---\nA\n\n<!--more-->\n\n[b](b)",
    }),
  );
  const { rss, atom, json } = await feedsOf(site, "/blog/");
  const ids = [
    "tag:example.org,2024:1",
    "https://example.org/blog/posts/second/",
    "https://example.org/blog/posts/first/",
  ];
  expect(rss.items.map(({ guid }) => guid)).toEqual(ids.map((value, at) => ({ value, isPermaLink: at > 0 })));
  for (const entries of [atom.entries, json.items]) expect(entries.map(({ id }) => id)).toEqual(ids);
  expect([rss.items[0].title, atom.entries[0].title?.value, json.items[0].title]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  const html = '<p>A</p>\n<p><a href="https://example.org/blog/posts/note/b">b</a></p>';
  expect([rss.items[0].description, atom.entries[0].content.value, json.items[0].content_html]).toEqual([
    html,
    html,
    html,
  ]);
  expect([rss.items[0].pubDate, atom.updated]).toEqual([
    "Fri, 01 Mar 2024 10:00:00 +0530",
    "2024-03-01T10:00:00+05:30",
  ]);
  expect(rss.atom.links).toMatchObject([
    { rel: "self", href: "https://example.org/blog/feed.xml" },
    { rel: "hub", href: "https://hub.example/" },
  ]);
  expect(json.hubs).toEqual([{ type: "WebSub", url: "https://hub.example/" }]);
});

test("each list has its newest posts, whatever their weight, in each language", async () => {
  const site = await liveSite(
    blog({
      "hugo.toml": `${CONFIG}uglyURLs = true\n[deckle]\nfeedLimit = 2\n[languages.en]\nweight = 1\n[languages.fr]\nweight = 2`,
      "content/posts/pinned.md": post("Pinned", "date: 2020-01-01\nweight: 1"),
      "content/posts/deep/_index.md": post("Deep"),
      "content/posts/deep/third.md": post("Third", "date: 2024-03-01"),
      "content/posts/later.md": post("Later", "date: 2019-01-01\npublishDate: 2040-01-01"),
      "content/posts/first.fr.md": post("Premier", "tags: [thé]"),
      "content/about.md": post("About", "date: 2025-01-01"),
    }),
  );
  const lists = {
    "/": ["About", "Third"],
    "/posts/": ["Third", "Second"],
    "/tags/": ["Second", "First"],
    "/tags/tea/": ["Second", "First"],
    "/fr/": ["Premier"],
    "/fr/tags/thé/": ["Premier"],
  };
  for (const [folder, titles] of Object.entries(lists)) expect(await titlesOf(site, folder), folder).toEqual(titles);
  expect((await site.get("/about/feed.xml")).status).toBe(404);
  const before = await site.get("/atom.xml");
  site.world.time = Date.UTC(2040, 0) - 1;
  expect(await site.get("/atom.xml")).toEqual(before);
  site.world.time++;
  expect(await titlesOf(site)).toEqual(["Later", "About"]);
});

test("pasted control characters and section ends break no XML", async () => {
  const site = await liveSite(
    blog({
      "hugo.toml": `${CONFIG}[markup.goldmark.renderer]\nunsafe = true`,
      "layouts/section.rss.xml":
        '<rss>{{ range .Pages }}{{ .Title }}<d>{{ printf "<![CDATA[%s]]>" .Content | safeHTML }}</d>{{ end }}</rss>',
      "content/posts/odd.md": '{"title": "a\\u0001 \\ud800 ]]> <b>", "tags": ["x\\u0002"]}\n<div>\x0b\x1b ]]> </div>',
    }),
  );
  expect((await feedsOf(site)).rss.items.at(-1).title).toMatch(/^a .? \]\]> <b>$/u);
  for (const path of ["/index.xml", "/posts/index.xml"])
    expect(strictText((await site.get(path)).body)).toContain("<div> ]]> </div>");
  for (const path of ["/tags/index.xml", "/sitemap.xml"])
    expect(strictText((await site.get(path)).body)).toContain("/tags/x");
});

test("audio becomes an enclosure of its true length and type, wherever it is", async () => {
  const asked: string[] = [];
  const origin = await listen((request, response) => {
    asked.push(`${request.method} ${request.url}`);
    response.writeHead(200, { "content-length": 5000, "content-type": "audio/aac" }).end();
  });
  const site = await liveSite(
    blog({
      "hugo.toml": `${CONFIG}[security.http]\nurls = ["^${origin}/"]\n[params.podcast]\ncategory = "Music"`,
      "content/clips/a/index.md": post("A", "audio: a clip.m4a\nduration: 1:02:03"),
      "content/clips/a/a clip.m4a": "1",
      "content/clips/b.md": post("B", "audio: audio/b.mp3\nthumbnail: images/b.jpg\nclip: {duration: 1m30s}"),
      "static/audio/b.mp3": "22",
      "content/clips/c.md": post("C", "audio: c.ogg"),
      "assets/c.ogg": "333",
      "content/clips/d.md": post("D", `audio: ${origin}/d`),
      "content/clips/e.md": post("E", `audio: {url: "${origin}/e.mp3", length: 9}`),
      "content/clips/f.md": post("F", "audio: /missing.mp3"),
    }),
  );
  const { warnings } = await site.get("/clips/feed.xml");
  expect(warnings).toMatchObject([
    { message: expect.stringContaining("/missing.mp3"), position: { file: "content/clips/f.md" } },
  ]);
  const { rss, json } = await feedsOf(site, "/clips/");
  expect(rss.items.flatMap(({ enclosures }) => enclosures)).toEqual([
    { url: "https://example.org/clips/a/a%20clip.m4a", length: 1, type: "audio/mp4" },
    { url: "https://example.org/audio/b.mp3", length: 2, type: "audio/mpeg" },
    { url: "https://example.org/c.ogg", length: 3, type: "audio/ogg" },
    { url: `${origin}/d`, length: 5000, type: "audio/aac" },
    { url: `${origin}/e.mp3`, length: 9, type: "audio/mpeg" },
    { url: "https://example.org/missing.mp3", length: 0, type: "audio/mpeg" },
  ]);
  expect(asked).toEqual(["HEAD /d"]);
  expect(rss.itunes).toMatchObject({ categories: [{ text: "Music" }], explicit: false });
  expect(rss.items[1].itunes).toEqual({ duration: 90, image: "https://example.org/images/b.jpg" });
  expect(json.items[0].attachments).toMatchObject([{ size_in_bytes: 1, duration_in_seconds: 3723 }]);
  expect((await site.get("/c.ogg")).kind).toBe("file");
});

test("a feed whose audio server fails is served, but only briefly kept", async () => {
  const origin = await listen((_, response) => response.writeHead(503).end());
  const site = await liveSite(
    blog({
      "hugo.toml": `${CONFIG}[security.http]\nurls = ["^${origin}/"]`,
      "content/a.md": post("A", `audio: ${origin}/a.mp3`),
    }),
  );
  expect(await site.get("/feed.xml")).toMatchObject({
    inputs: { isVolatile: true },
    body: expect.stringContaining('length="0"'),
  });
});

test("an untitled bundle shows its photos", async () => {
  const site = await liveSite(blog({ "content/p/index.md": "---\ndate: 2025-01-01\n---\n", "content/p/a.jpg": "" }));
  expect((await feedsOf(site)).json.items[0].content_html).toBe(
    '<p><img src="https://example.org/p/a.jpg" alt=""></p>',
  );
});

test("a site's own file or output wins, on request and in a build, and hugoOnly has no feeds", async () => {
  const files = blog({
    "hugo.toml": `${CONFIG}[outputFormats.rss]\nbaseName = "feed"`,
    "static/feed.json": "{}",
  });
  const site = await liveSite(files);
  const walked = await walk(files);
  for (const path of ["/feed.xml", "/feed.json", "/atom.xml", "/tags/tea/feed.json"]) {
    const { kind, body } = await site.get(path);
    expect(walked.filter((file) => file.path === path).map(({ output }) => [output.kind, output.body])).toEqual([
      [kind, body],
    ]);
  }
  expect((await site.get("/feed.xml")).body).toContain("Recent content on Blog");
  expect((await site.get("/feed.json")).kind).toBe("file");
  expect((await walk(blog(), { hugoOnly: true })).filter(({ file }) => /feed|atom/.test(file))).toEqual([]);
});

test("a podcast's feed has every episode, unless the site sets a limit", async () => {
  const dated = (folder, fields) =>
    Array.from({ length: 25 }, (_, day) => [
      `content/${folder}/${day}.md`,
      post(`${folder} ${day}`, `date: ${new Date(Date.UTC(2020, 0, day + 1)).toISOString()}\n${fields}`),
    ]);
  const files = Object.fromEntries([...dated("show", "audio: {url: /a.mp3, length: 9}"), ...dated("notes", "")]);
  const site = await liveSite(blog({ ...files, "hugo.toml": CONFIG }));
  expect(await titlesOf(site, "/show/")).toEqual(Array.from({ length: 25 }, (_, at) => `show ${24 - at}`));
  expect(await titlesOf(site, "/notes/")).toHaveLength(20);
  expect((await titlesOf(site)).filter((title) => title.startsWith("show"))).toHaveLength(25);
  await site.publish(blog({ ...files, "hugo.toml": `${CONFIG}[deckle]\nfeedLimit = 20` }));
  expect(await titlesOf(site, "/show/")).toHaveLength(20);
});
