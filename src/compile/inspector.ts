import type { TextInspector } from "../catalog/indexer.ts";
import type { ProjectConfig } from "../config/types.ts";
import { resolveMarkup, shortcodeNames } from "../content/index.ts";
import { lineAt } from "../data/text.ts";
import { Markdown } from "../markup/markdown/index.ts";
import type { Needs } from "../passes/needs.ts";
import { closestName } from "../support/closest.ts";
import { pending, SiteError } from "../support/error.ts";
import { escapePattern } from "../support/patterns.ts";

/** Heading ids need no storage. */
const NO_NEEDS: Needs = {
  attempt: (make) => ({ value: make(), isComplete: true }),
  complete: (make) => make(),
  want: () => undefined,
  require: () => {
    throw pending;
  },
};

/** Finds what would break any page's text, though a publish renders only some. */
export function textInspector(config: ProjectConfig, shortcodes: readonly string[]): TextInspector {
  const known = new Set(shortcodes);
  const parsers = config.sites.map(({ markup }) => new Markdown(markup));
  return {
    markup: resolveMarkup,
    headingIds: ({ text }, site) =>
      /^\s*(#|[-=]+\s*$)/m.test(text) ? (parsers[site] as Markdown).parse(text, NO_NEEDS).identifiers : [],
    check(body) {
      for (const name of shortcodeNames(body)) {
        if (known.has(name.toLowerCase()) || name.endsWith(".inline")) continue;
        const guess = closestName(name, shortcodes);
        const remedy = guess ? `did you mean "${guess}"?` : `add layouts/_shortcodes/${name}.html, or remove the call`;
        const call = body.text.search(new RegExp(`\\{\\{[<%]\\s*${escapePattern(name)}`));
        const line = body.firstLine + lineAt(body.text, Math.max(0, call)) - 1;
        throw new SiteError(`there is no shortcode "${name}"; ${remedy}`, { file: body.file, line });
      }
    },
  };
}
