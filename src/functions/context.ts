import type { AssetHost } from "../assets/host.ts";
import type { ModuleInfo, Mount, SiteConfig } from "../config/types.ts";
import type { TemplateContext, TemplateFunction } from "../go/template/index.ts";
import type { Time } from "../go/time/time.ts";
import type { Value } from "../go/values/value.ts";
import type { Files, Needs } from "../passes/needs.ts";
import type { Warn } from "../support/error.ts";

/** What template functions may ask of the render that calls them. */
export interface FunctionContext extends TemplateContext {
  /** The configuration of the language being rendered. */
  readonly config: SiteConfig;
  readonly needs: Needs;
  /** The release's files, from the site's root. */
  readonly files: Files;
  /** The project's mounts, through which the `os` functions also find content. */
  readonly mounts: readonly Mount[];
  readonly modules: readonly ModuleInfo[];
  readonly assets: AssetHost;
  readonly warn: Warn;
  readonly site: Value;
  readonly hugo: Value;
  readonly page: Value;
  /** The same all through a render. Reading it shortens the page's life in caches. */
  now(): Time;
  /** In [0, 1). Seeded by the URL, so that a page's bytes do not depend on what was requested before. */
  random(): number;
  /** 1, 2, 3… within one render. */
  count(): number;
  /** Fails the render when it ends, as `errorf` does. */
  fail(message: string): void;
  translate(id: string, argument: Value): string;
  /** Markdown to HTML through the site's hooks, without the paragraph around a lone one. */
  markdownify(text: string): string;
  partial(name: string, dot: Value): Value;
  partialCached(name: string, dot: Value, variants: readonly Value[]): Value;
  templateExists(name: string): boolean;
  /** For `apply`. */
  findFunction(name: string): TemplateFunction<FunctionContext> | undefined;
}

/** Functions by the names that templates call them: `strings.ToLower`, and its alias `lower`. */
export type Functions = Record<string, TemplateFunction<FunctionContext>>;
