import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { needsChromium, openTab } from "../support/browser.ts";
import { startDeckle } from "../support/cli.ts";
import { editorIn } from "../support/editor.ts";
import { starterBlog, writeSite } from "../support/folders.ts";

needsChromium();

test("under deckle dev the editor writes to the folder, and keeps the text while the folder has an error", async () => {
  const site = starterBlog();
  const dev = startDeckle(["dev", site, "--port", "0"]);
  onTestFinished(async () => {
    dev.child.kill();
    await dev.ended;
  });
  const until = (check: () => unknown) => vi.waitUntil(check, { timeout: 40_000 });
  await until(() => dev.output.stdout.includes("Published"));
  const page = await openTab(/http:\S+/.exec(dev.output.stdout)[0], {}, /\/(save|rollback)\?/);
  const { field, press, told, save, open, go } = editorIn(page);
  await page.goto("/_deckle/write");

  await field("Text").fill("First words");
  await page.locator("input[multiple]").setInputFiles(join(site, "content/notes/ridges/ridges.jpg"));
  const bundle = join(site, "content", await save("Save draft", "Saved as a draft."));
  const source = () => readFileSync(join(bundle, "index.md"), "utf8");
  expect(source()).toMatch(/draft: true.*First words/s);
  expect(readdirSync(bundle).filter((name) => name.endsWith(".jpg"))).toHaveLength(1);

  await open("First words");
  await page.waitForFunction(() => document.querySelector("img").naturalWidth > 0);
  await field("Text").fill("Second words");
  writeSite({ "content/about.md": "---\ndate: 2024-05-066\n---\n" }, site);
  await until(async () => (await fetch(new URL("/", page.url()))).status === 500);
  await press("Publish");
  await told("content/about.md:2");
  writeSite({ "content/about.md": "Mended" }, site);
  await until(async () => (await fetch(new URL("/", page.url()))).ok);
  await save("Publish", "Published.");
  expect(source()).toMatch(/draft: false.*Second words/s);

  await open("Second words");
  await press("Delete this post");
  await told("Deleted.");
  expect(existsSync(bundle)).toBe(false);
  await press("Undo");
  await told("Restored.");
  expect(source()).toContain("Second words");

  await go("Site");
  await page.getByRole("button", { name: "Make live" }).first().click();
  await told("undo the change there");
});
