import type { Asset } from "../assets/index.ts";
import { targetOf } from "../catalog/targets.ts";
import { feedLists, feedsOf } from "../feeds/outputs.ts";
import { fileOf } from "../objects/page/resources.ts";
import type { Renderer } from "../render/renderer.ts";
import {
  bundleFileAt,
  isSameRoute,
  type OutputRoute,
  outputsAt,
  publishedFiles,
  renderedFormats,
} from "../render/routes.ts";
import { staticFiles } from "../render/static-files.ts";
import type { Output } from "../render/types.ts";
import { SiteError } from "../support/error.ts";
import { getOrMake } from "../support/memo.ts";
import { aliasRoutes, redirectTo } from "./redirects.ts";
import { assetOutput, documentOutput, fileOutput, routeOutput } from "./resolve.ts";

export interface Walked {
  readonly file: string;
  readonly path: string;
  readonly output: Output;
}

export interface WalkOptions {
  /** Takes the error of a page that fails, and lets the walk go on. */
  onError?(error: SiteError): void;
  /** Told of each source that loses its URL to another. */
  onCollision?(file: string, path: string): void;
  /** What `walkPage` gave for every page, if the caller has done that part. */
  readonly pages?: { readonly files: Iterable<string>; readonly assets: Iterable<Asset> };
}

/** Images are processed outside the JavaScript thread, so several are begun at once. */
const ASSETS_AT_ONCE = 4;

/**
 * Every public file, once. Where several sources have one URL it gives what a request would get: a page, or else an
 * alias, a generated asset, a bundle's file, a static file, and last one of Deckle's feeds.
 */
export async function* walk(renderer: Renderer, { onError, onCollision, pages }: WalkOptions): AsyncIterable<Walked> {
  const { project, editionKey } = renderer.edition;
  const taken = new Set(pages?.files);
  const pathOf = (file: string) => editionKey.basePath + file.replace(/\/index\.html$/, "/");
  const collide = (file: string) => onCollision?.(file.slice(1), pathOf(file));
  function* offer(file: string, output: Output): Iterable<Walked> {
    if (taken.has(file)) return collide(file);
    taken.add(file);
    yield { file: file.slice(1), path: pathOf(file), output };
  }
  const report = (error: unknown): undefined => {
    if (!onError || !(error instanceof SiteError)) throw error;
    onError(error);
  };
  const assets = new Map(renderer.edition.assets);
  for (const asset of pages?.assets ?? []) assets.set(asset.path, asset);
  for (const id of pages ? [] : project.pageTree.entries.keys()) {
    for await (const [file, output] of walkPage(renderer, id, assets, report)) {
      if (output) yield* offer(file, output);
      else collide(file);
    }
  }
  for (const [file, route] of aliasRoutes(renderer.edition))
    yield* offer(file, await aliasOutput(renderer, route, file));
  const copies = await copiedFiles(renderer, collide);
  for (const list of feedLists(renderer.edition)) {
    const feeds = await feedsOf(renderer, list).catch(report);
    for (const asset of feeds?.assets ?? []) assets.set(asset.path, asset);
    for (const [file, output] of feeds?.outputs ?? []) {
      if (!taken.has(file) && !copies.has(file) && !assets.has(file.slice(1))) yield* offer(file, output);
    }
  }
  const queue = [...assets.values()];
  const making = new Map<Asset, Promise<Output>>();
  for (const [at, asset] of queue.entries()) {
    for (const next of queue.slice(at, at + ASSETS_AT_ONCE)) {
      // A failure is raised in its turn.
      getOrMake(making, next, () => assetOutput(renderer, next)).catch(() => {});
    }
    yield* offer(`/${asset.path}`, await (making.get(asset) as Promise<Output>));
    making.delete(asset);
  }
  for (const [file, output] of copies) yield* offer(file, output);
}

/**
 * The files of one page, in all its formats. One that another page takes has no output. Pages do not depend on each
 * other, so they may be walked in any order and by any thread.
 */
export async function* walkPage(
  renderer: Renderer,
  id: number,
  assets: Map<string, Asset>,
  onError?: (error: unknown) => void,
): AsyncIterable<[file: string, output: Output | undefined]> {
  const page = renderer.edition.project.page(id);
  renderer.isWalking = true;
  for (const format of renderedFormats(page.entry, page.site)) {
    try {
      for await (const [route, output] of outputsOf(renderer, { page, format }, assets)) {
        const { file } = targetOf(page.entry, page.site.config, format, route.pager);
        yield [file, (await isOutranked(renderer, route, file)) ? undefined : output];
      }
    } catch (error) {
      if (!onError) throw error;
      onError(error);
    }
  }
}

/** Whether another page's output takes the file. */
async function isOutranked(renderer: Renderer, route: OutputRoute, file: string): Promise<boolean> {
  for (const rival of outputsAt(renderer.edition.project, file)) {
    if (isSameRoute(rival, route)) break;
    if (await routeOutput(renderer, rival)) return true;
  }
  return false;
}

/** The files that are served as they are: static ones, and those of bundles. */
async function copiedFiles(renderer: Renderer, collide: (file: string) => void): Promise<Map<string, Output>> {
  const { project, editionKey } = renderer.edition;
  const { value: plain } = await renderer.run((pass) => staticFiles(editionKey, pass.files));
  const copies = new Map(plain.map(({ file, entry }) => [file, fileOutput(renderer, entry, file)]));
  for (const id of project.pageTree.entries.keys()) {
    for (const own of publishedFiles(project.page(id))) {
      const { file } = own;
      if (copies.has(file)) collide(file);
      const bundled = (copies.has(file) && bundleFileAt(project, file)) || own;
      const { value: stored } = await renderer.run(() => fileOf(bundled));
      if (stored) copies.set(file, fileOutput(renderer, stored, file, bundled));
    }
  }
  return copies;
}

async function aliasOutput(renderer: Renderer, route: OutputRoute, file: string): Promise<Output> {
  return { ...redirectTo(route), page: await renderer.renderAlias(route.page, route.format, file) };
}

/** One format of a page, and then the rest of its pagination. */
async function* outputsOf(
  renderer: Renderer,
  route: OutputRoute,
  assets: Map<string, Asset>,
): AsyncIterable<[OutputRoute, Output]> {
  const { page, format } = route;
  const { config } = page.site;
  for (let pager = 1, last = 1; pager <= last; pager++) {
    const rendered = await renderer.render({ page, format, pager });
    for (const asset of rendered.assets) assets.set(asset.path, asset);
    if (rendered.value.body !== "") yield [pager > 1 ? { ...route, pager } : route, documentOutput(route, rendered)];
    if (pager > 1 || rendered.value.pagers === undefined) continue;
    last = rendered.value.pagers;
    if (format.isHTML && !config.pagination.disableAliases)
      yield [{ ...route, pager }, await aliasOutput(renderer, route, targetOf(page.entry, config, format, pager).file)];
  }
}
