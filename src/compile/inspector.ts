import type { PageBody, TextInspector } from "../catalog/indexer.ts";
import type { ProjectConfig, SiteConfig } from "../config/types.ts";
import { checkTextLimits, shortcodeNames } from "../content/index.ts";
import { lineAt } from "../data/text.ts";
import type { ContentFormat } from "../markup/format.ts";
import type { Needs } from "../passes/needs.ts";
import { type NeedCache, Passes } from "../passes/runner.ts";
import type { Storage } from "../storage/types.ts";
import { closestName } from "../support/closest.ts";
import { pending, SiteError } from "../support/error.ts";
import { Lru } from "../support/lru.ts";
import { escapePattern } from "../support/patterns.ts";

/** Loads nothing. */
const NO_NEEDS: Needs = {
  attempt: (make) => ({ value: make(), isComplete: true }),
  complete: (make) => make(),
  want: () => undefined,
  require: () => {
    throw pending;
  },
};

const LIBRARY_CACHE_BYTES = 100_000;

/** Finds what would break any page's text, though a publish renders only some. */
export function textInspector(
  config: ProjectConfig,
  shortcodes: readonly string[],
  willRenderAll = false,
): TextInspector {
  const known = new Set(shortcodes);
  const libraries: NeedCache = new Lru(LIBRARY_CACHE_BYTES);
  let needs = NO_NEEDS;
  const parse = (text: string, { file }: PageBody, format: ContentFormat, site: number) => {
    // An entry depends on its own file alone, so it has nothing from files that the page includes.
    const context = { config: config.sites[site] as SiteConfig, needs, file, readFile: () => undefined, warn() {} };
    return format.parse(text, context);
  };
  return {
    headingIds: (body, format, site) => parse(body.text, body, format, site).identifiers,
    settle(index) {
      // Formats load libraries, and never read storage themselves.
      const passes = new Passes({} as Storage, libraries);
      return passes.run(() => {
        needs = passes;
        try {
          return index();
        } finally {
          needs = NO_NEEDS;
        }
      });
    },
    check(body, format, site) {
      for (const name of shortcodeNames(body)) {
        if (known.has(name.toLowerCase()) || name.endsWith(".inline")) continue;
        const guess = closestName(name, shortcodes);
        const remedy = guess ? `did you mean "${guess}"?` : `add layouts/_shortcodes/${name}.html, or remove the call`;
        const call = body.text.search(new RegExp(`\\{\\{[<%]\\s*${escapePattern(name)}`));
        const line = body.firstLine + lineAt(body.text, Math.max(0, call)) - 1;
        throw new SiteError(`there is no shortcode "${name}"; ${remedy}`, { file: body.file, line });
      }
      if (!willRenderAll) checkTextLimits(body, (text) => parse(text, body, format, site));
    },
  };
}
