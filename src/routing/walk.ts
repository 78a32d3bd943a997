import type { Asset } from "../assets/index.ts";
import { targetOf } from "../catalog/targets.ts";
import { isNamedAsFeed } from "../feeds/names.ts";
import { feedLists, feedsOf } from "../feeds/outputs.ts";
import { fileOf } from "../objects/page/resources.ts";
import type { Renderer } from "../render/renderer.ts";
import { type OutputRoute, publishedFiles, renderedFormats } from "../render/routes.ts";
import { staticFiles } from "../render/static-files.ts";
import type { Output } from "../render/types.ts";
import { SiteError } from "../support/error.ts";
import { aliasRoutes, redirectTo } from "./redirects.ts";
import { assetOutput, documentOutput, fileOutput } from "./resolve.ts";

export interface Walked {
  readonly file: string;
  readonly path: string;
  readonly output: Output;
}

export interface WalkOptions {
  /** Takes the error of a page that fails, and lets the walk go on. */
  onError?(error: SiteError): void;
}

/** Every public file, in an order in which a later one may overwrite an earlier one. */
export async function* walk(renderer: Renderer, { onError }: WalkOptions): AsyncIterable<Walked> {
  const { project, editionKey } = renderer.edition;
  const ownFeeds = new Set<string>();
  renderer.keepsSummaries = true;
  const walked = (file: string, output: Output): Walked => {
    if (isNamedAsFeed(file)) ownFeeds.add(file);
    return { file: file.slice(1), path: editionKey.basePath + file.replace(/\/index\.html$/, "/"), output };
  };
  const report = (error: unknown): undefined => {
    if (!onError || !(error instanceof SiteError)) throw error;
    onError(error);
  };
  for (const { file, entry } of (await renderer.run((pass) => staticFiles(editionKey, pass.files))).value) {
    yield walked(file, fileOutput(renderer, entry, file));
  }
  for (const [file, route] of aliasRoutes(renderer.edition))
    yield walked(file, await aliasOutput(renderer, route, file));
  const assets = new Map<string, Asset>();
  for (const [id, entry] of project.pageTree.entries.entries()) {
    const page = project.page(id);
    for (const bundled of publishedFiles(page)) {
      const { value: stored } = await renderer.run(() => fileOf(bundled));
      if (stored) yield walked(bundled.file, fileOutput(renderer, stored, bundled.file, bundled));
    }
    for (const format of renderedFormats(entry, page.site)) {
      try {
        for await (const [file, output] of outputsOf(renderer, { page, format }, assets)) yield walked(file, output);
      } catch (error) {
        report(error);
      }
    }
  }
  for (const list of feedLists(renderer.edition)) {
    const feeds = await feedsOf(renderer, list).catch(report);
    for (const asset of feeds?.assets ?? []) assets.set(asset.path, asset);
    const isTaken = (file: string) =>
      ownFeeds.has(file) || assets.has(file.slice(1)) || renderer.edition.assets.has(file.slice(1));
    for (const [file, output] of feeds?.outputs ?? []) if (!isTaken(file)) yield walked(file, output);
  }
  for (const asset of new Map([...renderer.edition.assets, ...assets]).values())
    yield walked(`/${asset.path}`, await assetOutput(renderer, asset));
}

async function aliasOutput(renderer: Renderer, route: OutputRoute, file: string): Promise<Output> {
  return { ...redirectTo(route), page: await renderer.renderAlias(route.page, route.format, file) };
}

/** One format of a page, and then the rest of its pagination. */
async function* outputsOf(
  renderer: Renderer,
  route: OutputRoute,
  assets: Map<string, Asset>,
): AsyncIterable<[string, Output]> {
  const { page, format } = route;
  const { config } = page.site;
  const fileFor = (pager?: number) => targetOf(page.entry, config, format, pager).file;
  for (let pager = 1, last = 1; pager <= last; pager++) {
    const rendered = await renderer.render({ page, format, pager });
    for (const asset of rendered.assets) assets.set(asset.path, asset);
    if (rendered.value.text !== "") yield [fileFor(pager > 1 ? pager : undefined), documentOutput(route, rendered)];
    if (pager > 1 || rendered.value.pagers === undefined) continue;
    last = rendered.value.pagers;
    if (format.isHTML && !config.pagination.disableAliases)
      yield [fileFor(1), await aliasOutput(renderer, route, fileFor(1))];
  }
}
