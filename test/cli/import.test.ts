import { once } from "node:events";
import { appendFileSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { EXPORTS, wxr, wxrItem } from "../import/samples.ts";
import { filesOf, oldHost, png } from "../import/support.ts";
import { deckle, startDeckle } from "../support/cli.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";
import { startWorker } from "../support/worker.ts";

const FEED = `<rss version="2.0"><channel><title>Old "blog"</title><link>https://example.org/</link>
<item><title></title><link>https://example.org/2024/05/06/note.html</link><guid>tag:example.org,1</guid>
  <pubDate>Mon, 06 May 2024 07:08:09 +1000</pubDate><category>Tools</category>
  <description><![CDATA[<p>H<sub>2</sub>O and {{&lt; nothing &gt;}}</p><pre>{{% half &lt;!--more--&gt;</pre>]]></description></item>
<item><title>Essay</title><link>https://example.org/On:Time/</link><description>Words</description></item>
</channel></rss>`;
const feedFile = () => join(writeSite({ "feed.xml": FEED }), "feed.xml");

test("imported posts are served at their old paths, with their text and ids", async () => {
  const site = join(scratchFolder(), "new");
  expect(await deckle(["import", feedFile(), site])).toMatchObject({ code: 0, stderr: "" });
  expect(await deckle(["import", writeSite(EXPORTS.WordPress), site])).toMatchObject({ code: 0 });
  const worker = await startWorker();
  onTestFinished(() => worker.stop());
  await worker.publish(site);
  const note = await worker.text("/2024/05/06/note.html");
  expect(note).toContain("H<sub>2</sub>O and {{&lt; nothing &gt;}}");
  expect(note).toContain("{{% half &lt;!--more--&gt;");
  expect(note).toContain("2024-05-06T07:08:09&#43;10:00");
  expect(await worker.text("/On:Time/")).toContain("Words");
  expect(await worker.text("/categories/tools/feed.xml")).toContain(">tag:example.org,1</guid>");

  const moved = await worker.get("/?p=12");
  expect([moved.status, moved.headers.get("location")]).toEqual([301, expect.stringMatching(/\/2020\/tea\/$/)]);
  expect(await worker.text("/2020/tea/")).toContain("<figcaption>");
  for (const name of ["draft", "pending", "private", "protected", "binned", "later"])
    expect([name, (await worker.get(`/2020/${name}/`)).status]).toEqual([name, 404]);
});

test("a second import names what it skips, and leaves an edited file alone", async () => {
  const site = scratchFolder();
  await deckle(["import", feedFile()], { cwd: site });
  const edited = join(site, "content/posts/2024-05-06-note.md");
  appendFileSync(edited, "An afterthought.\n");
  const { code, stdout, stderr } = await deckle(["import", feedFile()], { cwd: site });
  expect([code, stdout]).toEqual([0, "Imported 0 posts into content, and skipped 2.\n"]);
  expect(stderr).toMatch(/item 1, .*note.html: .* left as it is\n.*item 2, "Essay".* imported already/);
  expect(readFileSync(edited, "utf8")).toContain("An afterthought.");
});

test("a site's settings are followed and left alone", async () => {
  const site = writeSite({ "hugo.toml": `contentDir = "writing"\n` });
  const { stderr } = await deckle(["import", feedFile(), site]);
  expect(stderr).toMatch(/2024-05-06-note.md\n.*\n.*\nunsafe = true/);
  expect(readdirSync(join(site, "writing/posts"))).toHaveLength(2);
  expect(readFileSync(join(site, "hugo.toml"), "utf8")).toBe(`contentDir = "writing"\n`);
});

test("nothing is written through a link that leaves the site", async () => {
  const [site, elsewhere] = [writeSite({ "content/about.md": "" }), scratchFolder()];
  symlinkSync(elsewhere, join(site, "content/posts"));
  expect(await deckle(["import", feedFile(), site])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("outside"),
  });
  expect(readdirSync(elsewhere)).toEqual([]);
});

test("a feed is fetched from its URL, and a failure writes nothing", async () => {
  const server = createServer(({ url }, response) => response.writeHead(url === "/feed" ? 200 : 404).end(FEED));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const [origin, site] = [`http://127.0.0.1:${server.address().port}`, scratchFolder()];
  expect(await deckle(["import", `${origin}/gone`, site])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("404"),
  });
  expect(readdirSync(site)).toEqual([]);
  expect((await deckle(["import", `${origin}/feed`, site])).stdout).toContain("Imported 2 posts");
});

test("an import that is killed during a download goes on, and ends as one that was not", async () => {
  const held = Promise.withResolvers();
  const { origin, answers } = await oldHost({ "/a.png": png("a") });
  answers["/b.png"] = () => new Promise(held.resolve);
  const home = `${origin}/`;
  const source = writeSite({
    "a.xml": wxr([wxrItem(1, "tea", '<img src="/a.png"><img src="/b.png">', {}, "", home)], home),
  });
  const [site, unbroken] = [scratchFolder(), scratchFolder()];
  const { child, ended } = startDeckle(["import", source, site, "--media"]);
  await held.promise;
  child.kill("SIGKILL");
  await ended;
  answers["/b.png"] = png("b");
  expect((await deckle(["import", source, site, "--media"])).stdout).toContain("Brought in 1 media file.");
  await deckle(["import", source, unbroken, "--media"]);
  expect(filesOf(site)).toEqual(filesOf(unbroken));
});
