import type { SiteConfig } from "../config/types.ts";
import type { GoObject, Value } from "../go/values/value.ts";
import type { ContentFormat } from "../markup/format.ts";
import type { HookKind } from "../markup/markdown/index.ts";
import type { Needs } from "../passes/needs.ts";
import type { Position, Warn } from "../support/error.ts";
import type { ContentPass } from "./pass.ts";
import type { SourceText } from "./position.ts";

export type { HookKind };

export interface ContentTemplate {
  /** Whether the template reads `.Inner`, and so needs a closing tag. */
  readonly usesInner: boolean;
  /** Whether it sets `$_hugo_config` to version 1, so that `%` renders only its inner text as Markdown. */
  readonly isVersion1?: boolean;
  execute(dot: Value): string;
}

/** The `.Page` of shortcodes and hooks. */
export interface ContentPage extends GoObject {
  Path(): string;
  Site(): Value;
  /** As `.Ref` or `.RelRef`, with the place to blame for a broken link. */
  reference(options: Value, isRelative: boolean, locate: () => Position): string;
}

/** What rendering a page's text needs from the site and its templates, for one output format. */
export interface ContentHost {
  readonly config: SiteConfig;
  readonly needs: Needs;
  readonly warn: Warn;
  /** The same for every page in a pass. */
  readonly pass: ContentPass;
  readonly page: ContentPage;
  /** Runs the shortcodes and hooks of a stage, which happens at most once for a text. */
  inStage<T>(stage: "outline" | "body", work: () => T): T;
  /** The page with this `.Path`, for `.PageInner` of text that `.RenderShortcodes` brought in. */
  pageAt(path: string): GoObject | undefined;
  /** The text of a file that a page includes, if this reader may see it. May throw `pending`. */
  readonly readFile: (path: string) => string | undefined;
  shortcode(name: string): ContentTemplate | undefined;
  /** `variant` is a code block's language, or a blockquote's or passthrough's type. */
  hook(kind: HookKind, variant: string): ContentTemplate | undefined;
  /** Compiles an inline shortcode, as a text template: its output is not escaped. */
  inlineTemplate(name: string, source: string): ContentTemplate;
}

/** A page's text without its front matter. */
export interface ContentSource extends SourceText {
  readonly format: ContentFormat;
  /** `summary` from the front matter. */
  readonly summary: string | undefined;
  /** `isCJKLanguage` from the front matter. */
  readonly isCjk: boolean | undefined;
}
