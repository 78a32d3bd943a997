import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { needsChromium, openTab, violations } from "../support/browser.ts";
import { starterBlog, writeSite } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const HIDDEN = {
  "content/posts/draft.md": "---\ntitle: Half done\ndate: 2026-12-16\ndraft: true\n---\nQuince",
  "content/posts/secret.md": "---\ntitle: Only mine\ndate: 2026-12-17\nprivate: true\n---\nQuince",
  "content/posts/later.md": "---\ntitle: Years off\ndate: 2999-01-01\n---\nQuince",
};

needsChromium();

let worker: TestWorker;
beforeAll(async () => {
  worker = await startWorker();
  await worker.publish(writeSite(HIDDEN, starterBlog()), "--base-url", worker.url);
});
afterAll(() => worker.stop());

describe("reading", () => {
  test("notes, photos, clips and articles share the timeline", async () => {
    const page = await openTab(worker.url);
    await page.goto("/");
    const entries = page.locator(".h-feed .h-entry");
    expect(await entries.count()).toBe(7);
    expect(await entries.first().innerText()).toContain("Not every thought needs a title.");
    expect(await entries.first().getByRole("heading").count()).toBe(0);
    await page.locator(".u-photo").scrollIntoViewIfNeeded();
    await page.waitForFunction(() => document.querySelector(".u-photo").naturalWidth > 0);
    await page.waitForFunction(() => document.querySelector("audio").duration > 3);
  });

  test("an article leads to a heading in a related one, and on to a tag", async () => {
    const page = await openTab(worker.url);
    await page.goto("/");
    await page.getByRole("link", { name: "Start here" }).click();
    await page.getByRole("complementary", { name: "See also" }).getByRole("link", { name: "Scheduled posts" }).click();
    expect(await page.locator(":target").innerText()).toBe("Scheduled posts");
    await page.getByRole("link", { name: "Privacy" }).click();
    await page.waitForURL("/tags/privacy/");
    expect(await page.locator(".h-entry h2").allInnerTexts()).toEqual(["Not yet, and not for everyone"]);
  });

  test("code has colours of its own in light and in dark", async () => {
    const page = await openTab(worker.url);
    await page.goto("/posts/start-here/");
    const colours = [];
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      const tokens = [page.locator("pre").first(), page.locator(".chroma .nt").first()];
      for (const token of tokens) colours.push(await token.evaluate((node) => getComputedStyle(node).color));
    }
    expect(new Set(colours).size).toBe(4);
  });

  test.each([
    "/",
    "/posts/start-here/",
    "/notes/ridges/",
    "/about/",
    "/archive/",
    "/tags/",
    "/tags/writing/",
    "/lost/",
  ])("%s fits a phone, and is accessible", async (path) => {
    const page = await openTab(worker.url, { viewport: { width: 320, height: 640 } });
    expect((await page.goto(path)).status()).toBe(path === "/lost/" ? 404 : 200);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    expect(await violations(page)).toEqual([]);
  });
});

describe("search", () => {
  test("works without JavaScript", async () => {
    const page = await openTab(worker.url, { javaScriptEnabled: false });
    await page.goto("/search/");
    await page.getByRole("searchbox").fill("wooden");
    await page.keyboard.press("Enter");
    expect(await page.locator("article mark").innerText()).toBe("wooden");
    await page.locator("article h2 a").click();
    await page.waitForURL("/notes/deckle-edge/");
  });

  test("has accessible results", async () => {
    const page = await openTab(worker.url);
    await page.goto("/search/?q=publish");
    expect(await page.locator("article").count()).toBeGreaterThan(1);
    expect(await violations(page)).toEqual([]);
  });

  test("shows the query as text, and no hidden page", async () => {
    const page = await openTab(worker.url);
    const query = `"><xmp>quince`;
    await page.goto(`/search/?q=${encodeURIComponent(query)}`);
    expect(await page.getByRole("status").innerText()).toContain(`Nothing found for “${query}”.`);
    expect(await page.getByRole("searchbox").inputValue()).toBe(query);
  });
});

test("the owner signs in and sees hidden pages, marked, while a visitor does not", async () => {
  const [owner, visitor] = [await openTab(worker.url), await openTab(worker.url)];
  await owner.goto((await worker.run("login")).stdout.trim());
  await owner.waitForURL("/");
  expect(await owner.locator(".mark").allInnerTexts()).toEqual(["Scheduled", "Private", "Draft"]);
  expect(await violations(owner)).toEqual([]);
  await owner.getByRole("link", { name: "Only mine" }).click();
  await owner.waitForURL("/posts/secret/");
  expect(await owner.locator("article").innerText()).toMatch(/Private.*Quince/s);

  expect((await visitor.goto(owner.url())).status()).toBe(404);
  await visitor.goto("/");
  expect(await visitor.content()).not.toMatch(/Only mine|Half done|Years off/);
});
