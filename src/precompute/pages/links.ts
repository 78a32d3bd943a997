import { scanLinks } from "../../content/scan-links.ts";
import type { Output } from "../../render/types.ts";
import { missingPaths } from "../../routing/prerender.ts";
import { decodePath, encodePath } from "../../support/percent-encoding.ts";
import type { TaskContext } from "../task.ts";

const MOST_KEPT_FOR_A_PAGE = 20;

/** Finds the internal links of pages that lead nowhere. Most links are on every page, so it remembers each verdict. */
export class LinkChecker {
  readonly #work: TaskContext;
  readonly #base: URL;
  readonly #paths = new Map<string, string | undefined>();
  readonly #isMissing = new Map<string, boolean>();

  constructor(work: TaskContext) {
    this.#work = work;
    this.#base = new URL(work.edition.baseUrl || "/", "http://localhost");
  }

  /** The decoded path that a link leads to, if it stays inside the site. */
  #resolve(link: string, page: string): string | undefined {
    const isAbsolute = /^(\/|[a-z]+:)/i.test(link);
    if (isAbsolute && this.#paths.has(link)) return this.#paths.get(link);
    const url = link.startsWith("#") ? null : URL.parse(link, this.#base.origin + encodePath(page));
    const path = url?.host === this.#base.host ? decodePath(url.pathname) : undefined;
    const isInside = path?.startsWith(`${this.#work.edition.basePath}/`) && !path.startsWith("/_deckle/");
    if (isAbsolute) this.#paths.set(link, isInside ? path : undefined);
    return isInside ? path : undefined;
  }

  async brokenIn(page: string, output: Output, ownAssets: readonly string[]): Promise<string[] | undefined> {
    if (output.kind !== "document" || output.mediaType !== "text/html" || typeof output.body !== "string")
      return undefined;
    const { edition, context } = this.#work;
    const paths = new Set([...scanLinks(output.body).links].flatMap((link) => this.#resolve(link, page) ?? []));
    for (const asset of ownAssets) paths.delete(asset);
    const unknown = [...paths].filter((path) => !this.#isMissing.has(path));
    if (unknown.length > 0) {
      const inner = unknown.map((path) => path.slice(edition.basePath.length));
      const missing = new Set(await missingPaths(await edition.start(context), inner));
      for (const [at, path] of unknown.entries()) this.#isMissing.set(path, missing.has(inner[at] as string));
    }
    const broken = [...paths].filter((path) => this.#isMissing.get(path));
    // A slice of the page's text would keep all of it alive.
    return broken.length > 0 ? structuredClone(broken.slice(0, MOST_KEPT_FOR_A_PAGE)) : undefined;
  }
}
