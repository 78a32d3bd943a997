import { type Entry, Flag, isBranchKind } from "../catalog/entry.ts";
import { permalink, targetOf } from "../catalog/targets.ts";
import { escapePath } from "../config/urls.ts";
import type { Time } from "../go/time/time.ts";
import type { Pages } from "../objects/lists/pages.ts";
import type { Page } from "../objects/page/page.ts";
import { firstWhere } from "../support/binary-search.ts";
import { absoluteUrl } from "./absolute-links.ts";

const USUAL_LIMIT = 20;
/** Of a podcast. A feed is made in memory. */
const MOST_ENTRIES = 1000;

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

/** Newest first. They are picked in one scan, since a list may be far longer than its feed. */
function newestOf({ pageTree }: Page["project"], ids: Iterable<number>, limit: number): number[] {
  const timeOf = (id: number) => publishedAt(pageTree.entry(id)).seconds;
  const newest: number[] = [];
  for (const id of ids) {
    const time = timeOf(id);
    const isTooOld = newest.length === limit && time <= timeOf(newest.at(-1) as number);
    if (isTooOld || !isPost(pageTree.entry(id))) continue;
    const place = firstWhere(newest.length, (at) => timeOf(newest[at] as number) < time);
    newest.splice(place, 0, id);
    if (newest.length > limit) newest.pop();
  }
  return newest;
}

/** The posts in a list's feeds, newest first. They are picked once in an edition. Runs within a pass. */
export function newestPosts(list: Page): Page[] {
  const { project, site } = list;
  const { feedLimit } = site.config.deckle;
  const isEpisode = (id: number) =>
    project.pageTree.entry(id).details?.keys.has("audio") !== false && Boolean(project.page(id).ownParam("audio"));
  const pick = () => {
    const { ids } = candidatesOf(list);
    const newest = newestOf(project, ids, feedLimit || USUAL_LIMIT);
    if (feedLimit || !newest.some(isEpisode)) return newest;
    // A podcast app offers only the episodes that the feed has.
    const older = [...ids].filter((id) => !newest.includes(id) && isEpisode(id));
    return [...newest, ...newestOf(project, older, MOST_ENTRIES - newest.length)];
  };
  return [...project.list(`${list.id}:feed`, pick)];
}
