import { type Entry, Flag, isBranchKind } from "../catalog/entry.ts";
import { permalink, targetOf } from "../catalog/targets.ts";
import { escapePath } from "../config/urls.ts";
import type { Time } from "../go/time/time.ts";
import type { Pages } from "../objects/lists/pages.ts";
import type { Page } from "../objects/page/page.ts";
import { firstWhere } from "../support/binary-search.ts";
import { absoluteUrl } from "./absolute-links.ts";

/** The folder that a page's feeds are in, decoded and from the base URL. Undefined if it has none. */
export function feedFolder({ entry, formats, site }: Page): string | undefined {
  if (!isBranchKind(entry.kind) || entry.flags & (Flag.noRender | Flag.noLink)) return undefined;
  const format = formats.find(({ name }) => name === "html") ?? formats.find(({ isHTML }) => isHTML);
  return format && `${targetOf(entry, site.config, format).folder}/`;
}

export const feedFolderUrl = (list: Page): string =>
  absoluteUrl(permalink(list.site.config, escapePath(feedFolder(list) ?? "/")));

export const publishedAt = ({ publishDate, date }: Entry): Time => (publishDate.IsZero() ? date : publishDate);

/** An undated page with a layout of its own is a fixture of the site, such as its search page or its archive. */
const isPost = (entry: Entry): boolean =>
  !(entry.flags & Flag.noLink) && !(entry.more.layout && publishedAt(entry).IsZero());

function candidatesOf(list: Page): Pages {
  const { entry, site, project } = list;
  if (entry.kind === "home") return site.RegularPages();
  if (entry.kind !== "taxonomy") return list.RegularPagesRecursive();
  const hasTerm = (id: number) =>
    project.pageTree.entry(id).terms.some(({ path }) => path.startsWith(`${entry.path}/`));
  return site.RegularPages().with(site.RegularPages().ids.filter(hasTerm));
}

/** The posts in a list's feeds, newest first. They are picked in one scan, once in an edition. Runs within a pass. */
export function newestPosts(list: Page): Page[] {
  const { project, site } = list;
  const { feedLimit } = site.config.deckle;
  const timeOf = (id: number) => publishedAt(project.pageTree.entry(id)).seconds;
  const pick = () => {
    const newest: number[] = [];
    for (const id of candidatesOf(list).ids) {
      const time = timeOf(id);
      const isTooOld = newest.length === feedLimit && time <= timeOf(newest.at(-1) as number);
      if (isTooOld || !isPost(project.pageTree.entry(id))) continue;
      const place = firstWhere(newest.length, (at) => timeOf(newest[at] as number) < time);
      newest.splice(place, 0, id);
      if (newest.length > feedLimit) newest.pop();
    }
    return newest;
  };
  return [...project.list(`${list.id}:feed`, pick)];
}
