import { scanLinks } from "../../content/scan-links.ts";
import type { Problem } from "../../render/types.ts";
import { decodePath, encodePath } from "../../support/percent-encoding.ts";

interface Use {
  readonly link: string;
  readonly file: string;
  count: number;
}

/** Gathers a site's pages, then finds the links among them that lead nowhere. */
export class LinkCheck {
  readonly #base: URL;
  readonly #anchors = new Map<string, Set<string>>();
  readonly #paths = new Set<string>();
  /** By target, so that one broken link in a layout is reported once. */
  readonly #uses = new Map<string, Use>();

  constructor(baseUrl: string) {
    this.#base = new URL(baseUrl || "/", "http://localhost");
  }

  add(file: string, path: string, html: string | undefined): void {
    this.#paths.add(path);
    if (html === undefined) return;
    const { links, anchors } = scanLinks(html);
    this.#anchors.set(path, anchors);
    const page = new URL(encodePath(path), this.#base).href;
    for (const link of links) {
      const url = URL.parse(link, page);
      if (url?.host !== this.#base.host || !url.pathname.startsWith(this.#base.pathname)) continue;
      if (url.pathname.startsWith("/_deckle/")) continue;
      const target = url.pathname + url.hash;
      const use = this.#uses.get(target);
      if (use) use.count++;
      else this.#uses.set(target, { link, file, count: 1 });
    }
  }

  /** `isServed` is asked about paths that were not added, since some URLs exist only on request. */
  async problems(isServed: (path: string) => Promise<boolean>): Promise<Problem[]> {
    const problems: Problem[] = [];
    for (const [target, { link, file, count }] of this.#uses) {
      const fault = await this.#faultOf(target, isServed);
      const others = count > 1 ? ` (and ${count - 1} more like it)` : "";
      if (fault) problems.push({ message: `the link to ${link} ${fault}${others}`, position: { file } });
    }
    return problems;
  }

  async #faultOf(target: string, isServed: (path: string) => Promise<boolean>): Promise<string | undefined> {
    const [encoded = "", fragment = ""] = target.split("#");
    const path = decodePath(encoded);
    if (path === undefined || !(this.#paths.has(path) || (await isServed(path)))) return "leads nowhere";
    const anchors = this.#anchors.get(path.replace(/\/index\.html$/, "/")) ?? this.#anchors.get(`${path}/`);
    // Browsers give these fragments a meaning of their own.
    if (!anchors || /^(top$|$|:~:)/i.test(fragment)) return undefined;
    return anchors.has(fragment) || anchors.has(decodePath(fragment) ?? "")
      ? undefined
      : "names no anchor on that page";
  }
}
