import { expect, test } from "vitest";
import { syncGit } from "../../src/publish/git-sync.ts";
import { readStatus } from "../../src/publish/status.ts";
import { blog, post } from "../support/blog.ts";
import { startGitServer } from "../support/git.ts";
import { liveSite } from "../support/live-site.ts";
import { publish } from "./world.ts";

const without = (files, pattern) => Object.fromEntries(Object.entries(files).filter(([path]) => !pattern.test(path)));
const emptied = without(blog(), /^content/);

test.each([
  ["an unrelated folder", { "config.json": '{"port": 80}' }],
  ["an emptied content folder", emptied],
  ["a home page alone", { ...emptied, "content/_index.md": post("Home") }],
])("%s does not replace a site with pages, unless it is forced to", async (_, files) => {
  const site = await liveSite(blog());
  await expect(site.publish(files)).rejects.toThrow(/has no pages.*--force/);
  expect((await site.get("/posts/first/")).status).toBe(200);
  await publish(site.publisher, files, undefined, undefined, true);
  expect((await site.get("/posts/first/")).status).toBe(404);
});

test("nor does a commit, and status says why", async ({ onTestFinished }) => {
  const server = await startGitServer();
  onTestFinished(server.stop);
  const repository = server.create("site");
  repository.push(emptied);
  const site = await liveSite(blog());
  await syncGit(site.publisher, { url: repository.url, branch: "main", dir: "", previews: false, options: {} });
  expect((await readStatus(site.publisher)).failures).toMatchObject([{ message: expect.stringContaining("no pages") }]);
  expect((await site.get("/posts/first/")).status).toBe(200);
});

const removal = ({ warnings }) => warnings.find(({ message }) => message.includes("takes away"))?.message;

test("a publish counts and names the URLs that it takes away, and so does status", async () => {
  const more = Object.fromEntries([..."abcdefg"].map((name) => [`content/${name}.md`, post(name)]));
  const site = await liveSite(blog(more));
  expect(removal(await site.publish(blog()))).toMatch(
    /7 published URLs: \/a\/, .* and 2 more.*aliases.*guid.*rollback/,
  );
  expect((await readStatus(site.publisher)).live.removedUrls).toMatchObject({ count: 7 });
});

test.each([
  ["a new slug", { "content/a.md": post("A", "slug: b") }, true],
  ["new permalinks", { "hugo.toml": "uglyURLs = true" }, true],
  ["a page made private", { "content/a.md": post("A", "private: true") }, true],
  ["a new slug with an alias", { "content/a.md": post("A", "slug: b\naliases: [/a/]") }, false],
  ["a new title", { "content/a.md": post("B") }, false],
  [
    "an edit to a draft and to a bundled page",
    { "content/d.md": post("E", "draft: true\nslug: e"), "content/l/x.md": post("Y") },
    false,
  ],
])("%s", async (_, changes, takesAway) => {
  const files = blog({
    "content/a.md": post("A"),
    "content/d.md": post("D", "draft: true"),
    "content/l/index.md": post("L"),
    "content/l/x.md": post("X"),
  });
  const site = await liveSite(files);
  expect(removal(await site.publish({ ...files, ...changes }))?.includes("/a/") ?? false).toBe(takesAway);
});
