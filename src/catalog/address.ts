import { matchesPage } from "../config/matcher.ts";
import { makePath } from "../config/urls.ts";
import { isBranchKind, type Uncommon } from "./entry.ts";
import { sectionOf } from "./kinds.ts";
import { firstPart, joinPath, lastPart, normalisePath, parentPath } from "./logical-path.ts";
import type { Outline } from "./outline.ts";
import type { PageSource } from "./page-source.ts";
import { expandPermalink, type PermalinkSubject } from "./permalinks.ts";
import type { IndexSettings } from "./settings.ts";
import { sectionTitle } from "./titles.ts";

/** Settles where the page's outputs go. */
export function placePage(
  more: Uncommon,
  source: PageSource,
  { date, title }: Pick<PermalinkSubject, "date" | "title">,
  settings: IndexSettings,
  outline: Outline,
): void {
  const { kind, spelledPath, site } = source;
  if (kind === "home" || !(kind === "page" || isBranchKind(kind))) return;
  const path = normalisePath(spelledPath);
  const subject = () => permalinkSubject(source, { date, title, slug: more.slug ?? "" }, settings, outline);
  // Hugo decodes the result as if it were a query, so "C++" loses its signs.
  const expand = (pattern: string) => expandPermalink(pattern, subject(), settings).replaceAll("+", " ");
  if (more.url?.includes(":")) more.url = expand(more.url);
  const page = { path, kind, environment: settings.environment, place: settings.place };
  const rule = settings.permalinks.find(({ target }) => matchesPage(target, page));
  const expanded = rule ? expand(rule.pattern) : "";
  const own = settings.disablePathToLower ? spelledPath : path;
  const wanted = expanded || `${outline.withSlugs(parentPath(own), site)}/${more.slug ?? lastPart(own)}`;
  const stem = joinPath(makePath(settings, expanded ? joinPath(wanted) : wanted));
  if (stem !== path) more.stem = stem;
  if (expanded) more.hasPattern = true;
}

function permalinkSubject(
  source: PageSource,
  page: Pick<PermalinkSubject, "date" | "title" | "slug">,
  settings: IndexSettings,
  outline: Outline,
): PermalinkSubject {
  const path = normalisePath(source.spelledPath);
  const name = lastPart(source.spelledPath);
  const isBranch = isBranchKind(source.kind);
  const section = sectionOf(path, isBranch);
  const sections = () => {
    const chain = outline.above(path).filter((branch) => branch.site === source.site && branch.path !== "/");
    const steps = [...(isBranch && path !== "/" ? [{ path, label: page.slug || page.title }] : []), ...chain].reverse();
    if (parentPath(path) !== "/" && steps[0]?.path !== `/${section}`) {
      steps.unshift({ path: `/${section}`, label: sectionTitle(firstPart(source.spelledPath), settings) });
    }
    return { path: steps.at(-1)?.path ?? "/", labels: steps.map((step) => step.label) };
  };
  return {
    ...page,
    name,
    fileName: isBranch || source.file === "" ? "" : name,
    section,
    isTerm: source.kind === "term",
    sections,
  };
}
