import { describe, expect, test } from "vitest";
import { editPage } from "../../src/write/front-matter.ts";
import { blog, post } from "../support/blog.ts";
import { multipart, ORIGIN, picture, writableSite } from "./site.ts";

const yaml = (fields: string) => `---\n${fields}\n---\nText\n`;
const fromWindows = (text: string) => text.replaceAll("\n", "\r\n");
const DATED = yaml("title: A\ndate: 2024-01-02");

// The clock says 2030-03-04T23:06:07Z.
test.each([
  ["no posts", "", {}, "content/posts/hello.md", '---\ntitle: "Hello"\ndate: 2030-03-04T23:06:07Z\n---\n\nHi\n'],
  [
    "TOML, and the site's time zone",
    'timeZone = "Asia/Tokyo"',
    { "content/blog/2024-01-02-a.md": '+++\ntitle = "A"\ndate = 2024-01-02\n+++\n' },
    "content/blog/2030-03-05-hello.md",
    '+++\ntitle = "Hello"\ndate = 2030-03-05T08:06:07+09:00\n+++\n\nHi\n',
  ],
  [
    "JSON, bundles, and the newest post's offset",
    "",
    { "content/log/a/index.md": '{"title": "A", "date": "2024-01-02T10:00:00-05:00"}\n' },
    "content/log/hello/index.md",
    '{\n  "title": "Hello",\n  "date": "2030-03-04T18:06:07-05:00"\n}\n\nHi\n',
  ],
  ["folders by date", "", { "content/2024/01/02/a.md": DATED }, "content/2030/03/04/hello.md"],
  ["its own content folder", 'contentDir = "words"', { "words/p/a.markdown": DATED }, "words/p/hello.markdown"],
  [
    "languages in names",
    "languages.en.weight = 1\nlanguages.de.weight = 2",
    { "content/p/a.en.md": DATED, "content/q/b.de.md": DATED, "content/q/c.de.md": DATED },
    "content/p/hello.en.md",
  ],
  [
    "folders by topic",
    "",
    { "content/p/a.md": DATED, "content/p/tea/b.md": DATED, "content/p/tea/c.md": DATED },
    "content/p/hello.md",
  ],
  [
    "a stray post",
    "",
    { "content/p/a.md": DATED, "content/p/b.md": DATED, "content/q/c.md": yaml("title: C\ndate: 2025-01-01") },
    "content/p/hello.md",
  ],
])("a post follows a site with %s", async (_, settings, files, path, text = expect.any(String)) => {
  const site = await writableSite({ "hugo.toml": settings, ...files });
  const url = await site.app.post({ name: ["Hello"], content: ["Hi"] });
  expect(await site.added()).toEqual({ [path]: text });
  expect(await site.text(url)).toContain("<p>Hi</p>");
});

test("a note goes with the untitled posts, and is named by its time", async () => {
  const site = await writableSite(blog({ "content/micro/1.md": yaml("date: 2020-01-02") }));
  const urls = [await site.app.create("content=a"), await site.app.create("content=b")];
  expect(urls).toEqual([`${ORIGIN}/micro/2030-03-04-230607/`, `${ORIGIN}/micro/2030-03-04-230607-2/`]);
});

test("numbered files with no front matter are notes, and a date with no time says nothing of the zone", async () => {
  const files = {
    "content/micro/2021/2021.07.md": "Text",
    "content/docs/start.md": "Text",
    "content/posts/zoned.md": yaml("title: Z\ndate: 2023-01-01T10:00:00+02:00"),
  };
  const site = await writableSite(blog(files));
  expect(await site.app.create("content=a")).toBe(`${ORIGIN}/micro/2030/2030-03-05-010607/`);
});

test("under a base path, a photo's link follows its post to a new URL, and its upload may be named again", async () => {
  const site = await writableSite(
    blog({ "hugo.toml": `baseURL = "${ORIGIN}/b/"\npermalinks.posts = "/:year/:title/"` }),
  );
  const upload = await site.app.upload(await picture().png().toBuffer());
  const content = [`![](${upload}) and more`];
  const draft = await site.app.post({ name: ["Café"], content, photo: [upload], "post-status": ["draft"] });
  expect((await site.app.update(draft, { replace: { content: [`${content}!`] } })).status).toBe(204);
  const moved = await site.app.update(draft, { replace: { published: ["2029-01-01"], "post-status": ["published"] } });
  expect(moved.headers.get("location")).toBe(`${ORIGIN}/b/2029/caf%C3%A9/`);
  const sources = (await site.text("/b/2029/café/")).matchAll(/<img src="([^"]+)"/g);
  expect(await Promise.all(Array.from(sources, ([, src]) => site.status(src)))).toEqual([200, 200]);
  expect((await site.app.update("/b/2024/first/", { replace: { name: ["Second"] } })).status).toBe(409);
});

test("deleting a post leaves the files that its translation shares", async () => {
  const settings = { "hugo.toml": `baseURL = "${ORIGIN}/"\nlanguages.en.weight = 1\nlanguages.de.weight = 2` };
  const bundle = { "content/p/a/index.md": post("A"), "content/p/a/index.de.md": post("B"), "content/p/a/c.txt": "c" };
  const site = await writableSite({ ...settings, ...bundle });
  await site.app.send(multipart(["action", "delete"], ["url", "/p/a/"]));
  expect(Object.keys(await site.files())).toEqual(["content/p/a/c.txt", "content/p/a/index.de.md", "hugo.toml"]);
});

describe("an edit keeps what it does not touch", () => {
  const CHANGES = { title: "New", tags: ["x", "y"], draft: undefined, summary: "S" };
  test.each([
    [
      "YAML",
      "---\n# Mine\nTitle: Old # why\nweight:   010\ntags:\n  - a\n  - b\n# About drafts\ndraft: true\nmenu:\n  main: {title: M}\n---\nText",
      '---\n# Mine\nTitle: "New" # why\nweight:   010\ntags: ["x", "y"]\n# About drafts\nmenu:\n  main: {title: M}\nsummary: "S"\n---\nText',
    ],
    [
      "YAML with a folded and an empty field",
      "---\ntitle: >\n  Old\ntags:\ndraft: true\n---\nText\n",
      '---\ntitle: "New"\ntags: ["x", "y"]\nsummary: "S"\n---\nText\n',
    ],
    [
      "TOML",
      "+++\n# Mine\ntitle = 'Old' # why\ndraft = true\ntags = [\n  'a',\n]\n\n# The menu\n[menu.main]\ntitle = 'M'\n+++\nText",
      `+++\n# Mine\ntitle = "New" # why\ntags = ["x", "y"]\nsummary = "S"\n\n# The menu\n[menu.main]\ntitle = 'M'\n+++\nText`,
    ],
    [
      "JSON",
      '{\n  "b": 1.5,\n  "Title": "Old",\n  "draft": true\n}\nText\n',
      '{\n  "b": 1.5,\n  "Title": "New",\n  "tags": [\n    "x",\n    "y"\n  ],\n  "summary": "S"\n}\nText\n',
    ],
    ["empty YAML", "---\n---\nText", '---\ntitle: "New"\ntags: ["x", "y"]\nsummary: "S"\n---\nText'],
    ["no front matter", "Text\n", '---\ntitle: "New"\ntags: ["x", "y"]\nsummary: "S"\n---\nText\n'],
  ])("%s", (_, before, after) => {
    expect(editPage(before, "a.md", CHANGES, undefined)).toBe(after);
  });

  test("or else is refused", () => {
    expect(() => editPage("---\ntitle: &t Old\nlinkTitle: *t\n---\n", "a.md", CHANGES, undefined)).toThrow(
      "cannot be changed without changing its other fields",
    );
  });

  test("through an app, however the file writes what the app was shown", async () => {
    const file =
      "---\ntitle: |\n  Two\n  lines\ndate: 2024-01-02 # day\ntags: [1, a, a]\nmicropub: {mood: glad}\n---\nA\n\n![x](a.png)";
    const site = await writableSite(blog({ "content/posts/a.md": fromWindows(file) }));
    await site.app.update("/posts/a/", { replace: { "post-status": ["draft"] } });
    expect(await site.added()).toEqual({ "content/posts/a.md": fromWindows(file.replace("}\n", "}\ndraft: true\n")) });
  });
});
