import { addClasses } from "../../assets/css/used-classes.ts";
import type { Renderer } from "../../render/renderer.ts";
import { renderedFormats } from "../../render/routes.ts";
import { SiteError } from "../../support/error.ts";
import type { Progress } from "../terminal.ts";

/** Renders every HTML page for the sake of its classes. */
export async function gatherClasses(renderer: Renderer, progress: Progress): Promise<string[]> {
  const { project } = renderer.edition;
  const classes = new Set<string>();
  renderer.isWalking = true;
  for (const [id, entry] of project.pageTree.entries.entries()) {
    const page = project.page(id);
    for (const format of renderedFormats(entry, page.site).filter(({ isHTML }) => isHTML)) {
      try {
        for (let pager = 1, last = 1; pager <= last; pager++) {
          const { value } = await renderer.render({ page, format, pager });
          addClasses(String(value.body), classes);
          if (pager === 1) last = value.pagers ?? 1;
        }
      } catch (error) {
        // The walk that follows meets the same fault, and reports it.
        if (!(error instanceof SiteError)) throw error;
      }
    }
    progress.show(`Gathering classes: ${id + 1}`);
  }
  return [...classes];
}
