import type { SiteConfig } from "../config/types.ts";
import type { Needs } from "../store/types.ts";
import type { Warn } from "../values/error.ts";
import type { GoObject, Value } from "../values/value.ts";

export type HookKind = "link" | "image" | "heading" | "codeblock" | "blockquote" | "passthrough" | "table";

export interface ContentTemplate {
  /** Whether the template reads `.Inner`, and so needs a closing tag. */
  readonly usesInner: boolean;
  execute(dot: Value): string;
}

/** What rendering a page's text needs from the site and its templates, for one output format. */
export interface ContentHost {
  readonly config: SiteConfig;
  readonly needs: Needs;
  readonly warn: Warn;
  /** The `.Page` of shortcodes and hooks. It has `Site()`, `Ref()` and `RelRef()`. */
  readonly page: GoObject;
  /** The page with this `.Path`, for `.PageInner` of text that `.RenderShortcodes` brought in. */
  pageAt(path: string): GoObject | undefined;
  shortcode(name: string): ContentTemplate | undefined;
  /** `variant` is a code block's language, or a blockquote's or passthrough's type. */
  hook(kind: HookKind, variant: string): ContentTemplate | undefined;
  /** Compiles an inline shortcode. */
  inlineTemplate(name: string, source: string): ContentTemplate;
}

/** A page's text without its front matter. */
export interface ContentSource {
  readonly text: string;
  readonly file: string;
  /** The line of the file on which `text` begins. */
  readonly firstLine: number;
  readonly markup: "markdown" | "html";
  /** `summary` from the front matter. */
  readonly summary: string | undefined;
  /** `isCJKLanguage` from the front matter. */
  readonly isCjk: boolean | undefined;
}
