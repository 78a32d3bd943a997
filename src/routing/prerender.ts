import type { Asset } from "../assets/index.ts";
import type { Entry } from "../catalog/entry.ts";
import { targetOf } from "../catalog/targets.ts";
import { isNamedAsFeed } from "../feeds/names.ts";
import { precomputedFeeds } from "../feeds/outputs.ts";
import type { Inputs } from "../render/inputs.ts";
import type { LoadedEdition } from "../render/loaded-edition.ts";
import type { Renderer } from "../render/renderer.ts";
import { bundleFileAt, outputsAt, publishedFiles, renderedFormats } from "../render/routes.ts";
import { staticFileAt, staticFiles } from "../render/static-files.ts";
import type { Output } from "../render/types.ts";
import { aliasRoutes, formerRoute } from "./redirects.ts";
import { assetOutput, fileAt, isForHost, ownOutputAt } from "./resolve.ts";

/*
 * What the scheduled job asks of an edition in order to store its pages. Every file begins at the base URL, with a
 * slash. The answers come from the same code as those to a request, so they have the same bytes.
 */

/** These come before the lists, of which a large site has thousands. */
const NEWEST_POSTS = 500;
export const LONGEST_SHORT_LIST = 100;

/** The ids of the pages, in the order in which readers are likeliest to ask for them. */
function byLikelihood({ project: { pageTree, sites } }: LoadedEdition): number[] {
  const trees = sites.map(({ tree }) => tree);
  const dateOf = (id: number) => pageTree.entry(id).seconds;
  const posts = [...pageTree.entries.keys()]
    .filter((id) => pageTree.entry(id).kind === "page")
    .sort((a, b) => dateOf(b) - dateOf(a) || a - b);
  const isTerm = (id: number) => Number(pageTree.entry(id).kind === "term");
  const lists = trees
    .flatMap(({ branches }) => branches)
    .sort((a, b) => isTerm(a) - isTerm(b) || dateOf(b) - dateOf(a));
  const standalone = trees.flatMap((tree) => [...tree.standalone].flatMap(([kind, id]) => (kind === "404" ? [] : id)));
  return [
    ...trees.map(({ home }) => home),
    ...posts.slice(0, NEWEST_POSTS),
    ...standalone,
    ...lists,
    ...posts.slice(NEWEST_POSTS),
  ];
}

function outputFiles({ project }: LoadedEdition, entry: Entry): string[] {
  const site = project.siteOf(entry);
  return renderedFormats(entry, site).map((format) => targetOf(entry, site.config, format).file);
}

export interface Listing {
  /** Likeliest to be asked for first. Later pages of lists and generated assets are found only by rendering. */
  readonly files: readonly string[];
  /** The site has more than was listed. */
  readonly isCut: boolean;
}

/** Lists so many rendered outputs at most, and so many files that are served as they are. */
export async function listFiles(renderer: Renderer, most: { outputs: number; copies: number }): Promise<Listing> {
  const { edition } = renderer;
  const { project, editionKey } = edition;
  const { value } = await renderer.run((pass): Listing => {
    const copies = staticFiles(editionKey, pass.files).map(({ file }) => file);
    const outputs = new Set(outputFiles(edition, project.defaultSite.Home().entry));
    for (const feed of precomputedFeeds(edition)) outputs.add(feed);
    for (const id of byLikelihood(edition)) {
      if (outputs.size > most.outputs) break;
      const entry = project.pageTree.entry(id);
      for (const file of outputFiles(edition, entry)) outputs.add(file);
      if (project.pageTree.resourcesAt(entry.path).length === 0) continue;
      for (const { file } of publishedFiles(project.page(id))) copies.push(file);
    }
    for (const alias of aliasRoutes(edition).keys()) outputs.add(alias);
    return {
      files: [...new Set([...[...outputs].slice(0, most.outputs), ...copies.slice(0, most.copies)])],
      isCut: outputs.size > most.outputs || copies.length > most.copies,
    };
  });
  return value;
}

/** Reads the sources of some pages side by side, so that rendering them one by one waits for none. */
export async function prefetchSources(renderer: Renderer, files: readonly string[]): Promise<void> {
  const { project } = renderer.edition;
  const pages = files.flatMap((file) => [...outputsAt(project, file)].map(({ page }) => page));
  await renderer.run(({ texts }) => {
    for (const page of pages) texts.prefetch(page);
  });
}

/** Whether a file is a short list, of the kind that a large site has by the thousand. */
export function isShortList({ project }: LoadedEdition, file: string): boolean {
  const [route] = outputsAt(project, file);
  if (!route || route.pager !== undefined) return route !== undefined;
  const { entry, site, id } = route.page;
  return entry.kind === "term" && (site.tree.members.get(id)?.length ?? 0) <= LONGEST_SHORT_LIST;
}

export interface Prerendered {
  /** Undefined if the site has nothing there. */
  readonly output: Output | undefined;
  readonly inputs: Inputs;
  /** The generated assets that it links. */
  readonly assets: readonly Asset[];
  /** The files of its pagination. */
  readonly pagers: readonly string[];
}

/** The renderer must be a new one. The assets are left for the caller to store. */
export async function prerender(renderer: Renderer, file: string): Promise<Prerendered> {
  const assets = renderer.collectAssets();
  const output = isForHost(file) ? undefined : await ownOutputAt(renderer, file);
  const [route] = output?.kind === "document" && output.pagers ? outputsAt(renderer.edition.project, file) : [];
  const count = route && route.pager === undefined && output?.kind === "document" ? (output.pagers ?? 0) : 0;
  const pagers = Array.from(
    { length: count },
    (_, at) => route && targetOf(route.page.entry, route.page.site.config, route.format, at + 1).file,
  ).filter((pager) => pager !== undefined);
  return { output, inputs: renderer.inputs, assets: [...assets.values()], pagers };
}

export async function prerenderAsset(renderer: Renderer, asset: Asset): Promise<Output> {
  renderer.collectAssets();
  return (await ownOutputAt(renderer, `/${asset.path}`)) ?? assetOutput(renderer, asset);
}

/** Those of some paths that lead nowhere, unless to a generated asset. Nothing is rendered to tell. */
export async function missingPaths(renderer: Renderer, paths: readonly string[]): Promise<string[]> {
  const { edition } = renderer;
  const { project, editionKey } = edition;
  const { value } = await renderer.run((pass) => {
    const exists = (file: string) =>
      [...outputsAt(project, file)].length > 0 ||
      aliasRoutes(edition).has(file) ||
      edition.assets.has(file.slice(1)) ||
      isNamedAsFeed(file) ||
      (bundleFileAt(project, file) ?? staticFileAt(editionKey, pass.files, file) ?? formerRoute(edition, file)) !==
        undefined;
    return paths.filter((path) => !exists(fileAt(path)) && !exists(`${path}/index.html`));
  });
  return value;
}
