import { hostFolder } from "../catalog/targets.ts";
import type { Page } from "../objects/page/page.ts";
import { bundleFiles, fileOf } from "../objects/page/resources.ts";
import type { LoadedEdition } from "../render/loaded-edition.ts";
import { digest } from "../render/manifest.ts";
import type { RenderPass } from "../render/pass/render-pass.ts";
import type { Outcome, Renderer } from "../render/renderer.ts";
import { bundleFileAt, outputsAt } from "../render/routes.ts";
import { reachOf } from "../render/samples.ts";
import { staticFileAt } from "../render/static-files.ts";
import type { Output } from "../render/types.ts";
import { SiteError } from "../support/error.ts";
import { describeFeed } from "./describe.ts";
import { FEED_FORMATS, type FeedFormat } from "./formats.ts";
import { feedFolder, feedFolderUrl, newestPosts } from "./lists.ts";
import { NO_ORIGIN } from "./names.ts";
import type { Feed, FeedHost } from "./types.ts";
import type { WatchedList } from "./websub.ts";

/** The feeds of the longest lists, which are the likeliest to be polled. */
const PRECOMPUTED_LISTS = 8;

/** The pages that have feeds, with the home pages first. */
export function feedLists({ project, editionKey }: LoadedEdition): Page[] {
  if (editionKey.manifest.hugoOnly) return [];
  const ids = project.pageTree.index("feeds", () => {
    const trees = project.sites.map(({ tree }) => tree);
    const all = new Set([...trees.map(({ home }) => home), ...trees.flatMap(({ branches }) => branches)]);
    return [...all].filter((id) => feedFolder(project.page(id)) !== undefined);
  });
  return ids.map((id) => project.page(id));
}

const fileOfFeed = (list: Page, format: FeedFormat): string =>
  hostFolder(list.site.config) + feedFolder(list) + format.file;

function hostFor(pass: RenderPass): FeedHost {
  const { edition, files, effects, currentSite } = pass;
  const { project, editionKey } = edition;
  return {
    sizeAt(path) {
      const file = hostFolder(currentSite.config) + path;
      const bundled = bundleFileAt(project, file);
      return (bundled ? fileOf(bundled) : staticFileAt(editionKey, files, file))?.ref[2];
    },
    remember: (name, make) => pass.remember(name, make, (text) => text.length * 2),
    markVolatile: () => effects.markVolatile(),
  };
}

function readFeed(renderer: Renderer, list: Page): Promise<Outcome<Feed>> {
  const read = (pass: RenderPass) => {
    // Asked for at once, since the first post may end the pass.
    for (const post of newestPosts(list)) pass.texts.prefetch(post);
    return describeFeed(list, hostFor(pass));
  };
  return renderer.run(read, { page: list });
}

function feedOutput(
  { value: feed }: Outcome<Feed>,
  { file, mediaType, write }: FeedFormat,
  origin = NO_ORIGIN,
): Output {
  const body = write(feed, feed.folder + file).replaceAll(NO_ORIGIN, origin);
  return { kind: "document", status: 200, body, mediaType };
}

/** `file` begins at the base URL, with a slash. */
export async function feedAt(renderer: Renderer, file: string): Promise<Output | undefined> {
  const { project, editionKey } = renderer.edition;
  const format = FEED_FORMATS.find((format) => file.endsWith(`/${format.file}`));
  if (!format || editionKey.manifest.hugoOnly) return undefined;
  const folder = file.slice(0, -format.file.length - 1);
  const list = [`${folder}/index.html`, `${folder}.html`]
    .flatMap((page) => [...outputsAt(project, page)])
    .find(({ page }) => feedFolder(page) !== undefined && fileOfFeed(page, format) === file)?.page;
  if (!list) return undefined;
  const feed = await readFeed(renderer, list);
  await renderer.keepAssets(feed.assets, list);
  return feedOutput(feed, format);
}

/** A list's feeds by their files, and the assets that they link. No request lends them a host. */
export async function feedsOf(renderer: Renderer, list: Page) {
  const feed = await readFeed(renderer, list);
  const outputs = FEED_FORMATS.map((format) => [fileOfFeed(list, format), feedOutput(feed, format, "")] as const);
  return { outputs, assets: feed.assets };
}

/** Their files, from the base URL. It runs within a pass. */
export function precomputedFeeds(edition: LoadedEdition): string[] {
  return feedLists(edition)
    .map((page) => ({ page, reach: reachOf({ page }) }))
    .sort((a, b) => b.reach - a.reach)
    .slice(0, PRECOMPUTED_LISTS)
    .flatMap(({ page }) => FEED_FORMATS.map((format) => fileOfFeed(page, format)));
}

/** What a list's feeds are made from, as far as that can be told without reading a post. */
function inputsOf(pass: RenderPass, list: Page): string {
  const { id, manifest } = pass.edition.editionKey;
  const sourceOf = (page: Page) => {
    const { path, title, file, more } = page.entry;
    const blob = more.body ?? (file === "" ? undefined : pass.file(file));
    return [path, title, blob?.id, bundleFiles(page).map((bundled) => fileOf(bundled)?.id)];
  };
  // A home page is always compared, so that a change to a data file or a static file is noticed too.
  if (list.IsHome()) return digest(id);
  return digest(manifest.configId, manifest.templates.id, [list, ...newestPosts(list)].map(sourceOf));
}

export async function watchedLists(renderer: Renderer, start: number, count: number): Promise<WatchedList[]> {
  const lists = feedLists(renderer.edition).slice(start, start + count);
  const { value: inputs } = await renderer.run((pass) => lists.map((list) => inputsOf(pass, list)));
  return lists.map((list, at) => ({
    folder: feedFolderUrl(list),
    isHome: list.IsHome(),
    inputs: inputs[at] as string,
    async outcome() {
      try {
        return digest((await feedsOf(renderer, list)).outputs);
      } catch (error) {
        // One broken feed must not silence the others. Its requests log the cause.
        if (error instanceof SiteError) return "broken";
        throw error;
      }
    },
  }));
}
