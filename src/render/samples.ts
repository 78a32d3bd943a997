import { isStandalone } from "../catalog/targets.ts";
import type { LoadedEdition } from "./loaded-edition.ts";
import { layoutOf } from "./pass/layout-query.ts";
import { type OutputRoute, renderedFormats } from "./routes.ts";

/** An output that lists more pages than this, without paginating, is left to the scheduled job. */
const MOST_PAGES_IN_A_SAMPLE = 1000;
const MOST_SAMPLES = 100;

/** How many pages an output may read, if it is not HTML. */
export function reachOf({ page }: Pick<OutputRoute, "page">): number {
  const { entry, site, id } = page;
  if (entry.kind === "home" || (isStandalone(entry) && entry.kind === "sitemap")) return site.tree.regular.length;
  return entry.kind === "page" || isStandalone(entry) ? 0 : (site.tree.members.get(id)?.length ?? page.Pages().length);
}

/** One output for each layout in each language. Runs within a pass. */
export function sampleRoutes({ project, templates }: LoadedEdition): OutputRoute[] {
  const tried = new Set<string>();
  const byLayout = new Map<string, OutputRoute>();
  for (const [id, entry] of project.pageTree.entries.entries()) {
    const { site, kind, more, flags } = entry;
    const group = `${site} ${kind} ${project.pageTree.parents[id]} ${more.type} ${more.layout} ${more.outputs} ${flags}`;
    if (tried.has(group)) continue;
    tried.add(group);
    const page = project.page(id);
    for (const format of renderedFormats(entry, page.site)) {
      const found = layoutOf(templates, page, format);
      if (!found && format.isHTML && kind === "page") {
        project.rendering.warn("some pages have no layout, and so answer 404; add layouts/page.html, or set a theme", {
          file: entry.file,
        });
      }
      const key = `${site} ${kind} ${format.name} ${found?.layout.name}`;
      const isAffordable = format.isHTML || reachOf({ page }) <= MOST_PAGES_IN_A_SAMPLE;
      if (found && isAffordable && !byLayout.has(key)) byLayout.set(key, { page, format });
    }
  }
  return [...byLayout.values()].slice(0, MOST_SAMPLES);
}
