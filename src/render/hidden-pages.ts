import { formatsOf, targetOf } from "../catalog/targets.ts";
import { appearsAt, goesAt } from "../tree/visibility/rules.ts";
import type { LoadedEdition } from "./loaded-edition.ts";
import type { HiddenPage } from "./types.ts";

export function hiddenPagesOf({ project, editionKey }: LoadedEdition): HiddenPage[] {
  return project.pageTree.visibility.hiddenPages.map(({ entry, reason }) => {
    const { config } = project.siteOf(entry);
    const [format] = formatsOf(entry, config);
    const url = editionKey.basePath + (format ? targetOf(entry, config, format).link : entry.path);
    const at = reason === "scheduled" ? appearsAt(entry) : reason === "expired" ? goesAt(entry) : undefined;
    return { file: entry.file, url, reason, at, caution: entry.more.caution };
  });
}
