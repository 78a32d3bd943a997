import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { packTar } from "modern-tar";
import { describe, expect, test, vi } from "vitest";
import { writeSite } from "../support/folders.ts";
import { bloggerXml, EXPORTS } from "./samples.ts";
import { importText, png, runImport, zip } from "./support.ts";

const statusOf = ({ draft, private: isPrivate, date }) =>
  draft ? "draft" : isPrivate ? "private" : String(date).startsWith("2200") ? "scheduled" : "public";

/** The titles, or else the texts, of the pages that have each status. */
const byStatus = (pages) =>
  Object.fromEntries(
    Object.entries(Object.groupBy(pages, ({ fields }) => statusOf(fields))).map(([status, some]) => [
      status,
      some.map(({ fields, body }) => fields.title ?? /[a-z]+/.exec(body)[0]).sort(),
    ]),
  );

const teaIn = ({ pages }) => pages.find(({ path }) => /tea|-1\b/.test(path));
const KEPT = { author: "The Editor", tags: ["Green"], date: "2020-05-06T09:08:07+02:00" };
const FROM_BLOGGER = { ...KEPT, url: "/2020/05/tea.html", guid: "tag:blogger.com,1999:blog-1.post-1" };

describe.each([
  {
    name: "WordPress",
    statuses: {
      public: ["about", "copy", "tea"],
      draft: ["draft", "pending"],
      private: ["private", "protected"],
      scheduled: ["later"],
    },
    tea: { ...KEPT, url: "/2020/tea/", guid: "https://old.example/?p=12", categories: ["Drinks"] },
    count:
      /^Imported 7 posts and 1 page from WordPress .*skipped 1\..*2 {2}drafts.*1 {2}it is in the bin.*1 {2}comments.*1 {2}menu items.*2 {2}attachments/s,
  },
  {
    name: "Blogger's XML",
    statuses: { public: ["about", "tea"], draft: ["draft"] },
    tea: { ...FROM_BLOGGER, date: "2020-05-06T07:08:07Z" },
    count: /^Imported 2 posts and 1 page from Blogger .*1 {2}themes.*2 {2}settings.*1 {2}comments/s,
  },
  {
    name: "Takeout",
    statuses: { public: ["about", "tea"], draft: ["draft"] },
    tea: FROM_BLOGGER,
    count: /^Imported 2 posts and 1 page from Blogger .*1 {2}it is in the bin.*1 {2}comments.*Left 1 media file/s,
  },
  {
    name: "Ghost",
    statuses: {
      public: ["about", "tea"],
      draft: ["draft"],
      private: ["mailed", "members", "paid"],
      scheduled: ["later"],
    },
    tea: { ...KEPT, url: "/tea/", guid: "id-tea" },
    count: /^Imported 6 posts and 1 page from Ghost .*3 {2}private.*3 {2}settings/s,
  },
  {
    name: "Substack",
    statuses: { public: ["about", "tea"], draft: ["draft"], private: ["members", "paid"] },
    tea: {
      url: "/p/tea",
      guid: "https://old.substack.com/p/tea",
      description: "Hot, and green",
      audio: "https://cdn.example/tea.mp3",
    },
    count: /^Imported 4 posts and 1 page from Substack .*1 {2}forms and buttons.*1 {2}tables of subscribers/s,
  },
  {
    name: "Mastodon",
    statuses: { public: ["pot", "unlisted"], private: ["followers"] },
    tea: { ...KEPT, date: "2020-05-06T07:08:07Z", url: "/@ed/1", guid: "https://social.example/@ed/1" },
    count: /^Imported 3 posts from Mastodon .*1 {2}direct messages.*1 {2}boosts/s,
  },
  {
    name: "Micro.blog",
    statuses: { public: ["tea"] },
    tea: {
      date: KEPT.date,
      tags: ["Green"],
      url: "/2020/05/06/tea.html",
      guid: "http://old.micro.blog/2020/05/06/tea.html",
    },
    count: /^Imported 1 post from Micro.blog /,
  },
])("$name", ({ name, statuses, tea, count }) => {
  const files = EXPORTS[name];

  test("keeps statuses and fields, counts the rest, and lets nothing else into the site", async () => {
    const imported = await importText(zip(files));
    expect(byStatus(imported.pages)).toEqual(statuses);
    expect(teaIn(imported).fields).toMatchObject(tea);
    expect(imported.summary).toMatch(count);
    expect(Object.values(imported.files).join()).not.toContain("unseen");
    const about = imported.pages.filter(({ fields }) => fields.title === "about");
    expect(about.map(({ path }) => path)).toEqual(statuses.public.includes("about") ? ["about.md"] : []);
  });

  test("is the same as a folder, as a tarball and, if it is one file, under any name", async () => {
    const entries = Object.entries(files).map(([name, text]) => ({
      header: { name, size: Buffer.byteLength(text) },
      body: text,
    }));
    const forms = [await runImport(writeSite(files)), await importText(gzipSync(await packTar(entries)))];
    if (entries.length === 1) forms.push(await importText(entries[0].body));
    const zipped = await importText(zip(files));
    for (const form of forms) expect(form.files).toEqual(zipped.files);
  });

  test("a second import changes nothing", async () => {
    const first = await importText(zip(files));
    const second = await importText(zip(files), [], first.site);
    expect([second.files, second.summary]).toEqual([first.files, expect.stringMatching(/^Imported 0 posts/)]);
  });
});

test("WordPress's blank lines, captions and galleries become paragraphs, a figure and pictures", async () => {
  const imported = await runImport(writeSite(EXPORTS.WordPress));
  expect(teaIn(imported).body).toMatchInlineSnapshot(`
    "One line\\
    and the next.

    A second paragraph.

    <figure>

    ![A pot](https://old.example/a.png)

    <figcaption>

    The pot

    </figcaption>

    </figure>

    ![](https://old.example/wp-content/uploads/2020/05/cup.png)

    ![](https://old.example/wp-content/uploads/2020/05/leaf.png)"
  `);
  expect(imported.messages).toEqual([expect.stringMatching(/^skipped item 7, "binned", .*: it is in the bin$/)]);
});

test("only a public post's old addresses are redirected", async () => {
  const { redirects } = await runImport(writeSite(EXPORTS.WordPress));
  expect(redirects).toEqual(
    expect.arrayContaining([
      "/ p=12 /2020/tea/ 301!",
      "/ page_id=13 /about/ 301!",
      "/2020/chai/ /2020/tea/ 301",
      "/category/hot-drinks/ /categories/drinks/ 301",
      "/feed/ /feed.xml 301",
    ]),
  );
  expect(redirects.join()).not.toMatch(/draft|pending|private|protected|binned/);
});

test("a Blogger blog for invited readers is private throughout", async () => {
  const { pages } = await importText(bloggerXml("PRIVATE"));
  expect(pages.map(({ fields }) => fields.private)).toEqual([true, true, true]);
});

test("of several blogs in one Takeout, --blog chooses one", async () => {
  const feed = EXPORTS.Takeout["Takeout/Blogger/Blogs/Old blog/feed.atom"].replaceAll(">tea<", ">coffee<");
  const archive = zip({ ...EXPORTS.Takeout, "Takeout/Blogger/Blogs/Second/feed.atom": feed });
  await expect(importText(archive)).rejects.toThrow(/several blogs.*--blog.*Old blog.*Second/s);
  expect(teaIn(await importText(archive, ["--blog", "Second"])).fields.title).toBe("coffee");
});

test("an unpacked export may be named by its main file", async () => {
  const folder = writeSite({ ...EXPORTS.Substack, "other.xml": "<rss><channel>" });
  expect((await runImport(join(folder, "posts.csv"))).pages).toHaveLength(5);
});

test.each([
  ["Takeout", "Takeout/Blogger/Albums/Old blog/My pot.png", "2020-05-06-tea/my-pot.png"],
  ["Ghost", "content/images/2020/05/pot.png", "2020-05-06-tea/pot.png"],
  ["Mastodon", "media_attachments/files/1/original/pot.png", "2020-05-06-1/pot.png"],
  ["Micro.blog", "uploads/2020/pot.png", "2020-05-06-tea/pot.png"],
])("--media takes a picture from the archive of %s", async (name, path, brought) => {
  using fetched = vi.spyOn(globalThis, "fetch").mockRejectedValue(new Error("no host is to be asked"));
  const imported = await importText(zip({ ...EXPORTS[name], [path]: png(name) }), ["--media"]);
  expect(imported.files[`content/posts/${brought}`]).toEqual(png(name));
  expect(teaIn(imported).body).toMatch(/!\[.*\]\((\/2020\/[\w/]+\/)?(my-)?pot\.png\)/);
  expect(imported.summary).toContain("Brought in 1 media file.");
  expect(fetched).not.toHaveBeenCalled();
});
