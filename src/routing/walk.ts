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
}

/**
 * Every public file, once. Where several sources have one URL it gives what a request would get: a page, or else an
 * alias, a generated asset, a bundle's file, a static file, and last one of Deckle's feeds.
 */
export async function* walk(renderer: Renderer, { onError, onCollision }: WalkOptions): AsyncIterable<Walked> {
  const { project, editionKey } = renderer.edition;
  renderer.keepsSummaries = true;
  const taken = new Set<string>();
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
  for (const [id, entry] of project.pageTree.entries.entries()) {
    const page = project.page(id);
    for (const format of renderedFormats(entry, page.site)) {
      try {
        for await (const [route, output] of outputsOf(renderer, { page, format }, assets)) {
          const { file } = targetOf(entry, page.site.config, format, route.pager);
          if (await isOutranked(renderer, route, file)) collide(file);
          else yield* offer(file, output);
        }
      } catch (error) {
        report(error);
      }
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
  for (const asset of assets.values()) yield* offer(`/${asset.path}`, await assetOutput(renderer, asset));
  for (const [file, output] of copies) yield* offer(file, output);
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
    if (rendered.value.text !== "") yield [pager > 1 ? { ...route, pager } : route, documentOutput(route, rendered)];
    if (pager > 1 || rendered.value.pagers === undefined) continue;
    last = rendered.value.pagers;
    if (format.isHTML && !config.pagination.disableAliases)
      yield [{ ...route, pager }, await aliasOutput(renderer, route, targetOf(page.entry, config, format, pager).file)];
  }
}
