import { expect, onTestFinished, test, vi } from "vitest";
import { needsChromium, openTab, violations } from "../support/browser.ts";
import { startDeckle } from "../support/cli.ts";
import { starterBlog, writeSite } from "../support/folders.ts";

needsChromium();

test("a save reloads the page, a mistake is shown in it, and mending it brings the page back", async () => {
  const site = starterBlog();
  const save = (text) => writeSite({ "content/about.md": text }, site);
  const dev = startDeckle(["dev", site, "--port", "0"]);
  onTestFinished(async () => {
    dev.child.kill();
    await dev.ended;
  });
  await vi.waitUntil(() => dev.output.stdout.includes("Published"), { timeout: 40_000 });
  const page = await openTab(/http:\S+/.exec(dev.output.stdout)[0]);
  await page.goto("/about/");

  save("---\ntitle: About\n---\nFresh words.");
  await page.getByText("Fresh words.").waitFor();

  save("---\ntitle: About\ndate: 2024-05-066\n---\n");
  await page.getByText("content/about.md:3").waitFor();
  expect(await violations(page)).toEqual([]);

  save("---\ntitle: About\n---\nMended.");
  await page.getByText("Mended.").waitFor();
  expect(await violations(page)).toEqual([]);
});
