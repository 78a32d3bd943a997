import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SiteError } from "../../src/support/error.ts";
import { readFeeds } from "../support/feeds.ts";
import { writeSite } from "../support/folders.ts";
import { liveSite } from "../support/live-site.ts";
import { runs } from "../support/runs.ts";
import { fileOf, importText, rss, runImport } from "./support.ts";

const posts = async (feed) => (await importText(feed)).pages;

test("RSS keeps the address, id, offset, categories and enclosures", async () => {
  const [post] = await posts(
    rss(`<title>Fish &amp; "chips": &lt;b&gt; &mdash; no</title><link>https://example.org/2024/caf%C3%A9.html</link>
    <guid isPermaLink="false">007</guid><pubDate>Mon, 6 May 2024 07:08:09 +0530</pubDate>
    <category>C++</category><category>2024</category><description>Short</description>
    <c:encoded><![CDATA[<p>Long &amp; <b>bold</b></p>]]></c:encoded>
    <enclosure url="/a.mp3" type="audio/mpeg" length="12"/><enclosure url="/b.pdf" type="application/pdf"/>`),
  );
  expect(post.path).toBe("posts/2024-05-06-café.md");
  expect(post.fields).toMatchObject({
    title: `Fish & "chips": <b> — no`,
    date: "2024-05-06T07:08:09+05:30",
    url: "/2024/café.html",
    guid: "007",
    categories: ["C++", "2024"],
    audio: new Map(Object.entries({ url: "https://example.org/a.mp3", length: 12, type: "audio/mpeg" })),
  });
  expect(post.body).toBe("Long & **bold**\n\n<https://example.org/b.pdf>");
});

test("Atom's three kinds of text, and xml:base", async () => {
  const entry = (id, content) =>
    `<entry><id>${id}</id><title type="html">A &amp;amp; &lt;i&gt;B&lt;/i&gt;</title><link rel="edit" href="/edit"/>
    <link href="${id}/"/><category term="x"/><published>2024-05-06T07:08:09-04:00</published>
    <updated>2024-06-01T00:00:00Z</updated>${content}</entry>`;
  const found = await posts(`<feed xmlns="http://www.w3.org/2005/Atom" xml:base="https://example.org/blog/">
    ${entry("a", "<content>1 &lt;b&gt; *2*</content>")}
    ${entry("b", `<content type="html">&lt;b&gt;1&lt;/b&gt;</content>`)}
    ${entry("c", `<content type="xhtml"><h:div xmlns:h="http://www.w3.org/1999/xhtml"><h:b/>1 &lt; 2 <h:img src="c.png"/></h:div></content>`)}
  </feed>`);
  expect(found[0].fields).toEqual({
    title: "A & B",
    date: "2024-05-06T07:08:09-04:00",
    lastmod: "2024-06-01T00:00:00Z",
    url: "/blog/a/",
    guid: "a",
    categories: ["x"],
  });
  expect(found.map(({ body }) => body)).toEqual([
    "1 \\<b> \\*2\\*",
    "**1**",
    "1 < 2 ![](https://example.org/blog/c.png)",
  ]);
});

test("JSON Feed, where an untitled item stays untitled", async () => {
  const attachments = [{ url: "https://example.org/a.m4a", mime_type: "audio/mp4" }];
  const item = { id: 12, url: "https://example.org/n/12", content_text: "# One\n\nTwo", tags: ["a"], attachments };
  const [post] = await posts(JSON.stringify({ items: [item] }));
  expect(post.fields).toEqual({ url: "/n/12", guid: "12", tags: ["a"], audio: "https://example.org/a.m4a" });
  expect(post.body).toBe("\\# One\n\nTwo");
});

test("RSS 1.0", async () => {
  const [post] =
    await posts(`<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/"
    xmlns:dc="http://purl.org/dc/elements/1.1/"><channel/><item><title>A</title><dc:date>2004-01-02</dc:date></item></r:RDF>`);
  expect(post.fields).toMatchObject({ title: "A", date: "2004-01-02T00:00:00" });
});

test.each([
  ["Mon, 06 May 2024 07:08:09 GMT", "2024-05-06T07:08:09Z"],
  ["Mon, 06 May 2024 07:08:09 PDT", "2024-05-06T07:08:09-07:00"],
  ["06 May 24 07:08 UT", "2024-05-06T07:08:00Z"],
  ["2020/1/10 14:33:00", "2020-01-10T14:33:00"],
  ["2020.01.10", "2020-01-10T00:00:00"],
  ["05/06/2024", undefined],
])("the date %s", async (written, date) => {
  const { pages, messages } = await importText(rss(`<title>A</title><pubDate>${written}</pubDate>`));
  expect(pages[0].fields.date).toBe(date);
  expect(messages).toEqual(date ? [] : [expect.stringContaining(written)]);
});

test.each([
  ["ISO-8859-1", "caf\xe9 \x93", "café “"],
  ["windows-1251", "\xcc\xe8\xf0", "Мир"],
  ["Shift_JIS", "\x93\xfa\x96\x7b", "日本"],
])("a feed in %s", async (encoding, bytes, title) => {
  const feed = `<?xml version="1.0" encoding="${encoding}"?>${rss(`<title>${bytes}</title>`)}`;
  expect((await posts(Buffer.from(feed, "latin1")))[0].fields.title).toBe(title);
});

test("a feed in UTF-16", async () => {
  expect((await posts(Buffer.from(`\uFEFF${rss("<title>é</title>")}`, "utf16le")))[0].fields.title).toBe("é");
});

test.each(["/", "/a/..%2F..%2F..%2Fb", "/a/%5C..%5Cb", "/%ff", "/_deckle/health", "/?p=12"])(
  "the address %s is not kept as a path, but redirected or named",
  async (path) => {
    const { pages, messages, redirects } = await importText(
      rss(`<title>../../index</title><link>https://example.org${path}</link>`),
    );
    expect(pages[0].path).toBe("posts/undated-index.md");
    const isNamed = path === "/" || path.startsWith("/_deckle");
    expect(pages[0].fields.url).toBe(isNamed ? undefined : "/posts/undated-index/");
    expect(messages).toEqual(isNamed ? [expect.stringContaining(path)] : []);
    expect(redirects).toEqual(
      isNamed ? [] : [expect.stringContaining(`${path.replace("?", " ")} /posts/undated-index/`)],
    );
  },
);

test("a link post keeps its own address, and its link", async () => {
  const [post] = await posts(
    rss("<title>A</title><link>https://example.net/x</link><guid>https://example.org/linked/a</guid>"),
  );
  expect(post.fields.url).toBe("/linked/a");
  expect(post.body).toBe("<https://example.net/x>");
});

describe("items that meet", () => {
  const item = (id, path) => `<title>T</title><guid>${id}</guid><link>https://example.org${path}</link>`;

  test("two with one name get two files, and two with one path share none", async () => {
    const { pages, messages } = await importText(
      rss(item("a", "/x/same/"), item("b", "/y/same/"), item("c", "/x/same/")),
    );
    expect(Object.fromEntries(pages.map(({ fields }) => [fields.guid, fields.url]))).toEqual({
      a: "/x/same/",
      b: "/y/same/",
      c: undefined,
    });
    expect(messages).toEqual([expect.stringContaining("has the path /x/same/")]);
  });

  test("a repeated id and an empty item are skipped by name", async () => {
    const { messages } = await importText(rss(item("a", "/a"), item("a", "/b"), "<guid>c</guid>"));
    expect(messages).toEqual([
      expect.stringMatching(/^skipped item 2, "T", https:..example.org.b: .*earlier item/),
      "skipped item 3, c: it has no title, text or audio",
    ]);
  });

  test("a post that was moved is found by its id", async () => {
    const site = writeSite({ "content/essays/moved.md": `+++\nguid = "a"\n+++\n` });
    const { pages, messages } = await importText(rss(item("a", "/a")), [], site);
    expect(pages).toHaveLength(1);
    expect(messages).toEqual([expect.stringContaining("essays/moved.md")]);
  });
});

describe("bad input", () => {
  test.each([
    ["<!doctype html><html><body>Hello", /feed.xml: .*web page/],
    ["", /not an RSS, Atom or JSON feed/],
    [`{"title": "A"}`, /not an RSS, Atom or JSON feed/],
    [`{\n"items": [}`, /feed.xml:2:\d+: invalid JSON/],
    [rss("<title>A</title>").slice(0, -20), /feed.xml:2: .*breaks off/],
    [`<?xml version="1.0" encoding="klingon"?><rss/>`, /"klingon" is unknown/],
    [rss("<b>".repeat(300)), /nested more than 256/],
  ])("is refused with its cause: %#", async (feed, message) => {
    await expect(runImport(fileOf(feed, "feed.xml"))).rejects.toThrow(message);
  });

  test("a damaged feed gives posts that open, or a SiteError", async () => {
    const whole = rss(`<title>A &amp; B</title><link>/a</link><description><![CDATA[<p>C</p>]]></description>`);
    const damage = fc.tuple(fc.nat(whole.length), fc.nat(12), fc.string({ unit: "binary", maxLength: 4 }));
    const property = fc.asyncProperty(damage, async ([at, cut, put]) => {
      const pages = await posts(whole.slice(0, at) + put + whole.slice(at + cut)).catch((error) => {
        expect(error).toBeInstanceOf(SiteError);
        return [];
      });
      for (const { path, fields } of pages) {
        expect(path).toMatch(/^posts\/[^/.]+\.md$/);
        expect(fields.guid).toBeTruthy();
      }
    });
    await fc.assert(property, runs(100));
  });
});

test("a Mastodon item's photo comes with its alt text, with or without words", async () => {
  const photo = `<content xmlns="http://search.yahoo.com/mrss/" url="https://example.org/a.png" type="image/png">
    <description type="plain">A teapot</description></content>`;
  const { pages } = await importText(
    rss(`<guid>1</guid><description>Tea</description>${photo}`, `<guid>2</guid>${photo}`),
  );
  const image = "![A teapot](https://example.org/a.png)";
  expect(pages.map(({ body }) => body).sort()).toEqual([image, `Tea\n\n${image}`]);
});

test("a date with slashes is read", async () => {
  const { pages, messages } = await importText(rss("<title>A</title><pubDate>2020/1/10 14:33:00</pubDate>"));
  expect([pages[0].fields.date, messages]).toEqual(["2020-01-10T14:33:00", []]);
});

test("a link post's external_url and an episode's duration reach the site's own feeds", async () => {
  const external = "https://example.com/a?b=1&c=2";
  const link = { id: "1", title: "Link", external_url: external, date_published: "2020-01-02T00:00:00Z" };
  const episode = `<title>Episode</title><enclosure url="https://example.org/a.mp3" length="9" type="audio/mpeg"/>
    <duration xmlns="http://www.itunes.com/dtds/podcast-1.0.dtd">1:02:03</duration>`;
  const { site } = await importText(JSON.stringify({ items: [link] }));
  const { files } = await importText(rss(episode), [], site);
  const live = await liveSite({ ...files, "layouts/all.html": "{{ .Title }}" });
  const feeds = await readFeeds(async (path) => (await live.get(path)).body, "/");
  expect(feeds.json.items).toMatchObject([
    { external_url: external },
    { attachments: [{ duration_in_seconds: 3723 }] },
  ]);
  expect(feeds.atom.entries[0].links).toContainEqual({ rel: "related", href: external });
  expect(feeds.rss.items).toMatchObject([
    { atom: { links: [{ rel: "related", href: external }] } },
    { itunes: { duration: 3723 } },
  ]);
});
