import { type Entry, Flag } from "../catalog/entry.ts";
import type { Problem } from "../render/types.ts";
import type { PageTree } from "../tree/page-tree.ts";

const MOST_NAMED = 20;

/** The pages under a hidden list page that the public sees all the same. */
function shownBelow({ site, path }: Entry, { entries }: PageTree): number {
  const folder = path === "/" ? path : `${path}/`;
  return entries.filter((entry) => entry.site === site && entry.kind === "page" && entry.path.startsWith(folder))
    .length;
}

function cautionOf(entry: Entry, tree: PageTree): string | undefined {
  if (entry.more.caution) return entry.more.caution;
  const shown = entry.more.hidesOnlyItself && tree.visibility.hides(entry) ? shownBelow(entry, tree) : 0;
  if (shown === 0) return undefined;
  const field = entry.flags & Flag.private ? "private" : "draft";
  const pages = shown === 1 ? "1 page below it is" : `${shown} pages below it are`;
  return `${field} hides only this list page, and ${pages} public. To hide them too, add "cascade: {${field}: true}" to its front matter, or "cascade: {${field}: false}" if this is meant`;
}

/**
 * Warns of each page that is more or less hidden than its writer may think. Every publish repeats these, since the
 * page stays so until it is mended. `tree` is the public's.
 */
export function cautionsIn(tree: PageTree): Problem[] {
  const byFile = new Map<string, Problem>();
  for (const entry of tree.sourceEntries()) {
    const message = cautionOf(entry, tree);
    if (message) byFile.set(entry.file, { message, position: { file: entry.file } });
  }
  const rest = byFile.size - MOST_NAMED;
  const more = rest > 0 ? [{ message: `${rest} more pages may be hidden or public by mistake; mend those above` }] : [];
  return [...byFile.values().take(MOST_NAMED), ...more];
}
