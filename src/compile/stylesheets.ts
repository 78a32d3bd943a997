import { Parser } from "htmlparser2";
import { hostFolder, targetOf } from "../catalog/targets.ts";
import type { Outcome, Rendered, Renderer } from "../render/renderer.ts";
import { bundleFileAt, type OutputRoute, outputsAt } from "../render/routes.ts";
import { staticFileAt } from "../render/static-files.ts";
import type { Warn } from "../support/error.ts";
import { decodePath } from "../support/percent-encoding.ts";

/** Most of a page comes after its last link, and need not be read. */
const UP_TO_LAST_LINK = /^.*<link\b.{0,4000}/is;

function stylesheetLinks(html: string): string[] {
  const links: string[] = [];
  new Parser({
    onopentag(name, { rel = "", href }) {
      if (name === "link" && href && /\bstylesheet\b/i.test(rel)) links.push(href.trim());
    },
  }).end(UP_TO_LAST_LINK.exec(html)?.[0] ?? "");
  return links;
}

/** Gathers the stylesheets of the site's own that pages link, to find those that nothing provides. */
export class StylesheetLinks {
  readonly #renderer: Renderer;
  readonly #published = new Set<string>();
  /** By path from the base URL: the link as it is written, and the first page that has it. */
  readonly #linked = new Map<string, { link: string; page: string }>();

  constructor(renderer: Renderer) {
    this.#renderer = renderer;
  }

  add({ page, format }: OutputRoute, { value, assets }: Outcome<Rendered>): void {
    for (const { path } of assets) this.#published.add(`/${path}`);
    const { config } = page.site;
    const base = new URL(config.baseURL || "/", "http://site");
    const address = targetOf(page.entry, config, format).link;
    for (const link of format.isHTML ? stylesheetLinks(String(value.body)) : []) {
      const url = URL.parse(link, `${base.href}${address.slice(1)}`);
      if (url?.host !== base.host || !url.pathname.startsWith(base.pathname)) continue;
      const file = hostFolder(config) + (decodePath(url.pathname.slice(base.pathname.length - 1)) ?? url.pathname);
      if (!this.#linked.has(file) && !file.startsWith("/_deckle/")) this.#linked.set(file, { link, page: address });
    }
  }

  async warnOfMissing(warn: Warn): Promise<void> {
    const { project, editionKey, assets } = this.#renderer.edition;
    const unknown = [...this.#linked].filter(([file]) => !this.#published.has(file) && !assets.has(file.slice(1)));
    if (unknown.length === 0) return;
    const { value: missing } = await this.#renderer.run(({ files }) =>
      unknown.filter(
        ([file]) =>
          !staticFileAt(editionKey, files, file) &&
          !bundleFileAt(project, file) &&
          [...outputsAt(project, file)].length === 0,
      ),
    );
    for (const [file, { link, page }] of missing) {
      warn(
        `the page ${page} links the stylesheet ${link}, which does not exist. ` +
          `Correct the link or, if a build step writes that file, commit it as static${file}`,
      );
    }
  }
}
