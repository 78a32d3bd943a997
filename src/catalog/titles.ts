import { pluralize } from "../go/text/inflect.ts";
import { titleCase } from "../go/text/title-case.ts";
import { taxonomyOf } from "./kinds.ts";
import { lastPart, normalisePath } from "./logical-path.ts";
import type { PageSource } from "./page-source.ts";
import type { IndexSettings } from "./settings.ts";

function listTitle(name: string, settings: IndexSettings): string {
  return settings.capitalizeListTitles ? titleCase(name, settings.titleCaseStyle) : name;
}

export const sectionTitle = (name: string, settings: IndexSettings) =>
  listTitle(settings.pluralizeListTitles ? pluralize(name) : name, settings);

/** The title of a page that no file backs. */
export function defaultTitle({ kind, spelledPath }: PageSource, settings: IndexSettings): string {
  switch (kind) {
    case "section":
      return sectionTitle(lastPart(spelledPath), settings);
    case "taxonomy":
      return listTitle(lastPart(spelledPath).toLowerCase(), settings).replaceAll("-", " ");
    case "term":
      return listTitle(
        spelledPath.slice((taxonomyOf(normalisePath(spelledPath), settings)?.plural.length ?? 0) + 2),
        settings,
      );
    case "404":
      return "404 Page not found";
    default:
      return "";
  }
}
