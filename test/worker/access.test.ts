import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { blog, cookieOf, lastLine, post } from "../support/blog.ts";
import { deckle } from "../support/cli.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const MARKER = "zanzibar";
const marked = (name: string, fields: string) =>
  post(`${MARKER} ${name}`, `${fields}\ntags: [tea, ${MARKER}]\nkeywords: [tea]\naliases: [/was-${name}/]`);

const printedLink = async (worker: TestWorker, ...args: string[]) => {
  const { code, stdout, stderr } = await worker.run(...args);
  expect(code, stderr).toBe(0);
  return lastLine(stdout);
};
const signIn = async (worker: TestWorker) => ({
  headers: { cookie: cookieOf(await worker.get(await printedLink(worker, "login"))) },
});

describe("hidden pages of a public site", () => {
  const HIDDEN = ["/posts/diary/", "/posts/draft/", "/posts/future/", "/journal/day/"];
  const GUESSED = [...HIDDEN, "/posts/diary", "/posts/diary/note.txt", "/was-diary/", `/tags/${MARKER}/`, "/journal/"];
  let worker: TestWorker;
  let site: string;

  beforeAll(async () => {
    worker = await startWorker();
    site = writeSite(
      blog({
        "layouts/home.html": `{{ define "main" }}{{ range site.AllPages }}{{ .Content }}{{ .Params }}{{ end }}
{{ with site.GetPage "/posts/diary" }}{{ .Title }}{{ end }}{{ range site.Sections }}{{ .Title }}{{ end }}{{ end }}`,
        "content/posts/diary/index.md": marked("diary", "private: true"),
        "content/posts/diary/note.txt": `${MARKER} note`,
        "content/posts/draft.md": marked("draft", "draft: true"),
        "content/posts/future.md": marked("future", "date: 2999-01-01"),
        "content/journal/_index.md": post(`${MARKER} journal`, "private: true\ncascade: { private: true }"),
        "content/journal/day.md": marked("day", ""),
      }),
    );
    await worker.publish(site);
  });
  afterAll(() => worker.stop());

  async function expectNoTrace() {
    const paths = new Set(["/", "/sitemap.xml", `/_deckle/search?q=tea`]);
    for (const path of paths) {
      const response = await worker.get(path);
      const text = await response.text();
      expect(`${path} ${[...response.headers]} ${text}`.toLowerCase()).not.toContain(MARKER);
      for (const [, link] of text.matchAll(/(?:href="|example\.org)(\/[^"<\s]*)/g)) paths.add(link);
      if (!path.endsWith("/")) continue;
      expect(text).toContain("Posts: 2.");
      for (const feed of ["index.xml", "feed.xml", "atom.xml", "feed.json"]) paths.add(path + feed);
    }
    expect([...paths]).toContain("/tags/tea/index.xml");
    const ordinary = await worker.text("/nowhere/");
    for (const path of GUESSED) {
      const response = await worker.get(path);
      expect([path, response.status, await response.text()]).toEqual([path, 404, ordinary]);
    }
    return paths;
  }

  test("no public URL shows a trace, before or after the owner's visits", async () => {
    const paths = await expectNoTrace();
    const owner = await signIn(worker);
    for (const path of paths) await worker.text(path, owner);
    for (const path of [...HIDDEN, "/", "/posts/diary/note.txt"]) {
      const response = await worker.get(path, owner);
      expect(response.headers.get("cache-control")).toBe("private, no-store");
      expect(await response.text()).toContain(MARKER);
    }
    await worker.finishJobs();
    await expectNoTrace();
    // A new release starts with empty caches, which the owner now reaches first.
    await worker.publish(writeSite({ "static/new.txt": "new" }, site));
    for (const path of paths) await worker.text(path, owner);
    await expectNoTrace();
  });

  test("nor does an export", async () => {
    const out = scratchFolder();
    expect((await deckle(["build", site, "--out", out])).code).toBe(0);
    const files = readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    expect(files.length).toBeGreaterThan(5);
    for (const { parentPath, name } of files) {
      expect(parentPath + readFileSync(join(parentPath, name), "utf8").toLowerCase()).not.toContain(MARKER);
    }
  });

  test("the owner's cookie cannot publish, and no other token passes for it", async () => {
    const link = await printedLink(worker, "login");
    const signedIn = await worker.get(link);
    expect(signedIn.headers.get("set-cookie")).toMatch(/HttpOnly.*SameSite=Lax/);
    const cookie = cookieOf(signedIn);
    const headers = { cookie, authorization: `Bearer ${cookie.split("=")[1]}` };
    for (const route of ["jobs", "api/v1/publishes", "api/v1/shares", "api/v1/login", "api/v1/rollback"]) {
      expect((await worker.get(`/_deckle/${route}`, { method: "POST", headers })).status).toBe(401);
    }
    const shareToken = (await printedLink(worker, "share", "/posts/draft/")).split("=")[1];
    for (const token of [link.split("=")[1], shareToken]) {
      expect((await worker.get("/posts/diary/", { headers: { cookie: `deckle_owner=${token}` } })).status).toBe(404);
    }
  });

  test("failed sign-ins are 404, then rate-limited", async () => {
    const statuses = [];
    for (let count = 0; count < 11; count++) statuses.push((await worker.get("/_deckle/login?key=a.b")).status);
    expect(statuses).toEqual([...Array(10).fill(404), 429]);
  });

  test("a shared link opens one page and its files, and nothing else", async () => {
    const link = await printedLink(worker, "share", "content/posts/diary/index.md");
    const response = await worker.get(link);
    expect(response.headers.get("cache-control")).toBe("private, no-store");
    const html = await response.text();
    expect(html).toContain(`<h1>${MARKER} diary</h1>`);
    expect(html).not.toMatch(/draft|future|journal/);

    const guest = { headers: { cookie: cookieOf(response) } };
    expect(await worker.text("/posts/diary/note.txt", guest)).toBe(`${MARKER} note`);
    expect(await worker.text("/posts/", guest)).not.toContain(MARKER);
    expect((await worker.get(`/posts/draft/${new URL(link).search}`, guest)).status).toBe(404);
    await expectNoTrace();
  });

  test("a forged, expired or revoked link is an ordinary 404", async () => {
    const brief = await printedLink(worker, "share", "/posts/draft", "--expires", "1s");
    const link = await printedLink(worker, "share", "/posts/future/");
    expect((await worker.get(link)).status).toBe(200);
    const [payload, signature] = link.split("=")[1].split(".");
    const claims = JSON.parse(Buffer.from(payload, "base64url").toString());
    const altered = Buffer.from(JSON.stringify({ ...claims, path: "/posts/diary/" })).toString("base64url");
    const forged = await worker.get(`/posts/diary/?share=${altered}.${signature}`);
    expect((await worker.run("share", "--list")).stdout).toContain(claims.id);
    await worker.run("share", "--revoke", claims.id);
    await sleep(1000);
    for (const response of [forged, await worker.get(brief), await worker.get(link)]) {
      expect([response.status, await response.text()]).toEqual([404, await worker.text("/nowhere/")]);
    }
    expect((await worker.run("share", "/posts/absent/")).stderr).toContain("nothing at /posts/absent/");
  });
});

describe("a private site", () => {
  let worker: TestWorker;
  beforeAll(async () => {
    worker = await startWorker();
    await worker.publish(
      blog({
        "hugo.toml": `baseURL = "${worker.url}/"\n[deckle]\nprivate = true\n`,
        "layouts/home.rss.xml": '<rss><enclosure url="{{ absURL "show.mp3" }}"/><link>{{ .Permalink }}</link></rss>',
        "content/posts/photo.md": post("Photo", "", "![A boat](../../boat.png) ![](/not/other.png)"),
        "static/show.mp3": "audio",
        "static/boat.png": "boat",
        "static/other.png": "other",
      }),
    );
    await worker.finishJobs();
  });
  afterAll(() => worker.stop());

  test("is closed to all but the owner", async () => {
    const owner = await signIn(worker);
    for (const path of ["/", "/posts/first/", "/index.xml", "/show.mp3"]) {
      expect((await worker.get(path, owner)).status).toBe(200);
      const response = await worker.get(path);
      expect([response.status, await response.text()]).toEqual([401, "This site is private.\n"]);
    }
    expect((await worker.get("/index.xml?share=a.b")).status).toBe(404);
  });

  test("a feed link works without cookies, enclosures included, until it is revoked", async () => {
    const { stdout, stderr } = await worker.run("share", "/index.xml");
    const link = lastLine(stdout);
    const feed = await worker.get(link);
    expect(feed.headers.get("cache-control")).toBe("private, no-store");
    expect((await worker.get(link, { headers: { "if-none-match": feed.headers.get("etag") } })).status).toBe(304);
    const enclosure = /url="([^"]+)"/.exec(await feed.text())[1];
    expect(await worker.text(enclosure, { headers: { range: "bytes=1-2" } })).toBe("ud");
    for (const path of ["/", "/posts/index.xml", "/other.png"]) {
      for (const { search } of [new URL(link), new URL(enclosure)]) {
        expect((await worker.get(path + search)).status).toBe(404);
      }
    }
    await worker.run("share", "--revoke", /--revoke (\w+)/.exec(stderr)[1]);
    expect([(await worker.get(link)).status, (await worker.get(enclosure)).status]).toEqual([404, 404]);
  });

  test("a page's link opens the files that the page names, but not the pages", async () => {
    const guest = {
      headers: { cookie: cookieOf(await worker.get(await printedLink(worker, "share", "/posts/photo/"))) },
    };
    expect(await worker.text("/boat.png", guest)).toBe("boat");
    for (const path of ["/other.png", "/posts/first/", "/index.xml"]) {
      expect((await worker.get(path, guest)).status).toBe(401);
    }
  });
});
