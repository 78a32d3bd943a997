import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { wxr, wxrItem } from "./samples.ts";
import { importText, oldHost, png, rss, runImport } from "./support.ts";

const titlesOf = ({ pages }) => pages.map(({ fields }) => fields.title);
const page = (titles: string, head = "") =>
  rss(...[...titles].map((title) => `<title>${title}</title><guid>${title}</guid>`)).replace(
    "<channel>",
    `<channel>${head}`,
  );
const linkTo = (href: string, rel = "next") =>
  `<link xmlns="http://www.w3.org/2005/Atom" rel="${rel}" href="${href}"/>`;
const json = (title: string, next_url?: string) => JSON.stringify({ next_url, items: [{ id: title, title }] });
const WORDPRESS = "<generator>https://wordpress.org/?v=6.4</generator>";

describe("a feed's further pages", () => {
  test.each([
    ["next", { "/feed": page("ab", linkTo("2")), "/2": page("bc", linkTo("/3", "prev-archive")), "/3": page("d") }],
    ["next_url", { "/feed": json("a", "/2"), "/2": json("b", "/3"), "/3": json("c", "/4"), "/4": json("d") }],
    ["?paged=", { "/feed": page("ab", WORDPRESS), "/feed?paged=2": page("cd", WORDPRESS) }],
    ["a circle", { "/feed": page("ab", linkTo("/2")), "/2": page("cd", linkTo("/feed")) }],
  ])("are followed through %s", async (_, answers) => {
    const imported = await runImport(`${(await oldHost(answers)).origin}/feed`);
    expect(titlesOf(imported)).toEqual(["a", "b", "c", "d"]);
    expect(imported.messages.filter((message) => !message.includes("address"))).toEqual([]);
  });

  test("one that fails is named, and the next import brings the rest", async () => {
    const { origin, answers } = await oldHost({ "/feed": page("a", linkTo("/2")), "/2": { status: 500 } });
    const first = await runImport(`${origin}/feed`);
    expect(first.messages).toEqual([expect.stringMatching(/older posts are missing, from the page .*\/2 on: .* 500/)]);
    answers["/2"] = page("b");
    expect(titlesOf(await runImport(`${origin}/feed`, [], first.site))).toEqual(["a", "b"]);
  });
});

describe("--media", () => {
  const blogOn = (origin: string, content: string) =>
    wxr([wxrItem(1, "tea", content, {}, "", `${origin}/`)], `${origin}/`);
  const folder = "content/posts/2020-05-06-tea";

  test("goes on where it stopped, and asks for no file twice", async () => {
    const { origin, answers, asked } = await oldHost({ "/a.png": png("a"), "/b.mp3": { status: 500 } });
    const blog = blogOn(origin, `<img src="/a.png" alt="A">\n\n[audio src="${origin}/b.mp3"]`);
    const plain = await importText(blog);
    expect([asked, plain.summary]).toEqual([[], expect.stringContaining("Left 2 media files")]);

    const first = await importText(blog, ["--media"], plain.site);
    expect(first.summary).toMatch(/Brought in 1 media file.\n.*tries again:\n +1 {2}the server answered 500/);
    expect(first.pages).toMatchObject([{ body: expect.stringContaining(`src="${origin}/b.mp3"`) }]);

    answers["/b.mp3"] = "ID3 sound";
    const { files, pages } = await importText(blog, ["--media"], plain.site);
    expect(asked).toEqual(["/a.png", "/b.mp3", "/b.mp3"]);
    expect([files[`${folder}/a.png`], String(files[`${folder}/b.mp3`])]).toEqual([png("a"), "ID3 sound"]);
    expect(pages).toMatchObject([{ body: expect.stringMatching(/^!\[A\]\(a.png\).*src="b.mp3"/s) }]);
  });

  test("takes nothing but media, and names a file by its bytes", async () => {
    const { origin } = await oldHost({
      "/gone.png": "<html>Not here</html>",
      "/logo.svg": '<svg xmlns="http://www.w3.org/2000/svg"><script>1</script></svg>',
      "/photo.jpg": png("1"),
      "/other/photo.jpg": png("2"),
    });
    const images = ["gone.png", "logo.svg", "photo.jpg", "other/photo.jpg"].map((name) => `<img src="/${name}">`);
    const { files, summary } = await importText(blogOn(origin, images.join("")), ["--media"]);
    expect(Object.keys(files).filter((path) => path.startsWith(folder))).toEqual([
      `${folder}/index.md`,
      expect.stringMatching(/photo-\w{8}\.png$/),
      `${folder}/photo.png`,
    ]);
    expect(summary).toMatch(/1 {2}it is not a picture.*1 {2}it is an SVG that could run code/s);
  });

  test("leaves an edited post alone", async () => {
    const { origin, asked } = await oldHost({ "/a.png": png() });
    const blog = blogOn(origin, '<img src="/a.png">');
    const { site } = await importText(blog);
    appendFileSync(join(site, `${folder}.md`), "Mine\n");
    const { pages, summary } = await importText(blog, ["--media"], site);
    expect([asked, pages[0].body, summary]).toEqual([
      [],
      expect.stringMatching(/Mine$/),
      expect.stringContaining("differs"),
    ]);
  });
});
