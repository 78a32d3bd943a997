import type { Matrix } from "../../config/dimensions.ts";
import type { OutputFormat } from "../../config/types.ts";

/** The priority of the templates that come with Deckle. */
export const BUILT_IN = Number.MAX_SAFE_INTEGER;

export interface LayoutFile<T> {
  /** Under layouts/. */
  readonly path: string;
  /** 0 for the project, then 1, 2… for themes, and `BUILT_IN` last. Among equals, the earlier file wins. */
  readonly priority: number;
  readonly source: T;
  /** The sites that its mount is for. */
  readonly matrix?: Matrix;
}

export interface Layout<T> {
  /** What Hugo calls it: its path in lower case, by the new folder names. */
  readonly name: string;
  readonly source: T;
  readonly isBuiltIn: boolean;
  /** False if what it prints is escaped as HTML. A base template follows the layout that fills it. */
  readonly isPlainText: boolean;
}

export interface PageLayout<T> {
  readonly layout: Layout<T>;
  /** What the layout fills in, if it starts with a `define`. */
  readonly base: Layout<T> | undefined;
  /** Whether no base suits the layout for any page. If so, it runs alone even when it seems to need one. */
  readonly standsAlone: boolean;
}

export interface LayoutQuery {
  /** The page's `.Path`. */
  readonly path: string;
  readonly kind: string;
  /** From the front matter, or "": not the section that `.Type` falls back to. */
  readonly type: string;
  readonly layout: string;
  /** The key of the page's site. */
  readonly site: string;
  readonly format: OutputFormat;
}

/** What a template is for, as its path says. An empty field sets no condition. */
export interface Purpose {
  readonly role: "layout" | "base" | "hook" | "partial" | "shortcode";
  /** It serves the pages at and under this path. The root is "". */
  readonly folder: string;
  /** A partial's or shortcode's name, or a hook's kind. */
  readonly subject: string;
  /** A hook's code language, or its type of blockquote or passthrough. */
  readonly variant: string;
  readonly kind: string;
  readonly layout: string;
  readonly format: string;
  readonly mediaType: string;
  readonly isPlainText: boolean;
  readonly sites: Matrix;
}

export interface Candidate<T> extends Purpose {
  readonly file: LayoutFile<T>;
  readonly result: Layout<T>;
}
