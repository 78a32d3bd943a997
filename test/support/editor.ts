import type { Page } from "playwright-core";

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
export const DESKTOP = { viewport: { width: 1280, height: 800 } };

/** The editor in a tab, by the names that its user sees. */
export function editorIn(page: Page) {
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const field = (name: string) => page.getByLabel(name, { exact: true });
  const told = (text: string) => page.getByRole("status").getByText(text).waitFor();
  const go = (name: string) => page.getByRole("navigation").getByRole("link", { name }).click();
  return {
    press,
    field,
    told,
    go,
    /** Presses a button that saves, and gives the path of the post. */
    async save(button: string, outcome: string) {
      await press(button);
      await told(outcome);
      return new URL(await page.getByRole("link", { name: "View it" }).getAttribute("href"), page.url()).pathname;
    },
    async open(words: string) {
      await go("Posts");
      await page.getByRole("link", { name: words }).click();
      await field("Text").waitFor();
    },
  };
}
