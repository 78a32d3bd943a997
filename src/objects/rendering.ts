import type { AssetHost } from "../assets/index.ts";
import type { OutputFormat } from "../config/types.ts";
import type { Scratch } from "../go/values/scratch.ts";
import type { GoObject, Value } from "../go/values/value.ts";
import type { Needs } from "../passes/needs.ts";
import type { FileEntry } from "../storage/types.ts";
import type { Position, Warn } from "../support/error.ts";
import type { Pager } from "./lists/pager.ts";
import type { Page } from "./page/page.ts";
import type { Site } from "./site/site.ts";

/** A page's rendered text. Every part is made on first use. */
export interface PageText {
  readonly content: string;
  readonly summary: { readonly text: string; readonly type: string; readonly truncated: boolean };
  readonly truncated: boolean;
  readonly contentWithoutSummary: string;
  readonly plain: string;
  readonly plainWords: readonly string[];
  readonly wordCount: number;
  readonly fuzzyWordCount: number;
  readonly readingTime: number;
  readonly len: number;
  readonly tableOfContents: string;
  readonly fragments: GoObject & { filter(test: (id: string) => boolean): readonly Value[] };
  hasShortcode(name: string): boolean;
  renderShortcodes(): string;
  renderString(text: string, options: { display?: string; markup?: string }): string;
}

/**
 * The one way back from a Page or a Site to the renderer, which is in a later layer. Pages outlive requests, so they
 * hold nothing of one: they ask `project.rendering`, which `Project.during` sets to the running pass. That is safe
 * because a pass is synchronous, so no other request can run while it is set.
 */
export interface Rendering {
  readonly needs: Needs;
  readonly assets: AssetHost;
  readonly warn: Warn;
  /** The site whose output is being made. */
  readonly currentSite: Site;
  /** The format that pages link to: that of the output, or that of the page's text that is being made for it. */
  readonly linkFormat: OutputFormat;
  readonly markupScope: string;
  text(page: Page, scope?: string): PageText;
  /** True only if the page's `.Content` is not empty, and that is plain without rendering it. */
  surelyHasContent(page: Page): boolean;
  rawContent(page: Page): string;
  view(page: Page, layout: string, dot?: Value): string;
  /** Undefined while it is being looked up. */
  file(path: string): FileEntry | undefined;
  data(): Value;
  /** A page's or site's `.Store`, or that of `hugo`. It lasts for this render. */
  store(owner: Page | Site | "hugo"): Scratch;
  /** A page's pager. The first call settles what it pages through, and `make` is told which pager is wanted. */
  pager(page: Page, make: (number: number) => Pager): Pager;
  /** A value that must not outlive the pass, but is worth making only once in it. */
  once<T>(key: string, make: () => T): T;
  /** The first call's value holds for all outputs of the page being rendered. Any other page gets what `make` gives. */
  settled<T>(page: Page, key: string, make: () => T): T;
  /** Fails the render when it ends. */
  fail(message: string, position?: Position): void;
}
