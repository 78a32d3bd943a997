import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, beforeEach, expect, onTestFinished } from "vitest";

/** The headless shell is the same engine without the browser's own windows, and takes a third of the time. */
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];
const MISSING = "Chromium was not found: put it on PATH, or set CHROMIUM to its path";

const executablePath =
  process.env.CHROMIUM ||
  NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );

/** Starting Chromium takes longer than most tests, so those of a file share one. */
let browser: Promise<Browser> | undefined;

/** Skips a file's tests where there is no Chromium, unless that is in CI. */
export function needsChromium() {
  beforeEach(({ skip }) => {
    if (executablePath) return;
    if (process.env.CI) throw new Error(MISSING);
    console.warn(`Skipped. ${MISSING}.`);
    skip(MISSING);
  });
  afterAll(async () => {
    await (await browser)?.close();
    browser = undefined;
  });
}

/**
 * A tab with its own cookies. The test fails if it asks another host for anything, or a request fails
 * that `mayFail` does not match.
 */
export async function openTab(baseURL: string, options: BrowserContextOptions = {}, mayFail?: RegExp) {
  browser ??= chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const context = await (await browser).newContext({ baseURL, ...options });
  const faults: string[] = [];
  await context.route(
    ({ origin }) => origin !== new URL(baseURL).origin,
    (route) => {
      faults.push(`asked for ${route.request().url()}`);
      return route.abort();
    },
  );
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("response", (response) => {
    if (mayFail?.test(response.url())) return;
    if (response.status() >= 400 && !response.request().isNavigationRequest()) faults.push(`failed: ${response.url()}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return context.newPage();
}

/** What axe-core finds wrong with the page, in light and in dark. */
export async function violations(page: Page) {
  await page.evaluate(axe.source);
  const found: string[] = [];
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const results = await page.evaluate<axe.AxeResults>("axe.run({ preload: false })");
    found.push(...results.violations.map(({ id, nodes }) => `${colorScheme}, ${id}: ${nodes[0]?.html}`));
  }
  return found;
}
