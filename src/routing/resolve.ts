import { type Asset, carryOver, findAsset, materialise } from "../assets/index.ts";
import { siteFolder } from "../catalog/targets.ts";
import { mediaTypeOfFile } from "../config/media-types.ts";
import { escapePath, splitBaseUrl } from "../config/urls.ts";
import { feedFolder } from "../feeds/lists.ts";
import { feedAt } from "../feeds/outputs.ts";
import type { Page } from "../objects/page/page.ts";
import { type BundleFile, fileOf } from "../objects/page/resources.ts";
import type { Outcome, Rendered, Renderer } from "../render/renderer.ts";
import { bundleFileAt, type OutputRoute, outputsAt } from "../render/routes.ts";
import { sampleRoutes } from "../render/samples.ts";
import { staticFileAt } from "../render/static-files.ts";
import type { Output } from "../render/types.ts";
import type { FileEntry } from "../storage/types.ts";
import { aliasRoutes, redirectForMissing, redirectTo } from "./redirects.ts";

/** The file that a static host would serve for a path from the base URL. */
export const fileAt = (path: string): string => (path.endsWith("/") ? `${path}index.html` : path);

/** These files tell a host what to do, and no host serves them. */
export const isForHost = (file: string): boolean => file === "/_redirects" || file === "/_headers";

/** Answers a path from the base URL, with the site's 404 page if there is nothing else. */
export async function respond(renderer: Renderer, path: string): Promise<Output> {
  const found = isForHost(path) ? undefined : await outputAt(renderer, fileAt(path));
  if (found) return found;
  const isServed = async (file: string) => (await outputAt(renderer, file)) !== undefined;
  return (await redirectForMissing(renderer.edition, path, isServed)) ?? notFound(renderer, path);
}

async function outputAt(renderer: Renderer, file: string): Promise<Output | undefined> {
  const own = await ownOutputAt(renderer, file);
  if (own || file.endsWith("/index.html")) return own;
  const asset = await storedAsset(renderer, file.slice(1));
  return asset && assetOutput(renderer, asset);
}

/** Any output but an asset that a page has published. What is rendered wins over what is copied, as in Hugo. */
export async function ownOutputAt(renderer: Renderer, file: string): Promise<Output | undefined> {
  const { project, editionKey, assets } = renderer.edition;
  for (const route of outputsAt(project, file)) {
    const output = await routeOutput(renderer, route);
    if (output) return output;
  }
  const alias = aliasRoutes(renderer.edition).get(file);
  if (alias) return redirectTo(alias);
  const known = assets.get(file.slice(1));
  if (known) return assetOutput(renderer, known);
  const bundled = bundleFileAt(project, file);
  const { value: entry } = await renderer.run((pass) =>
    bundled ? fileOf(bundled) : staticFileAt(editionKey, pass.files, file),
  );
  if (entry) return fileOutput(renderer, entry, file, bundled);
  return feedAt(renderer, file);
}

export async function routeOutput(renderer: Renderer, route: OutputRoute): Promise<Output | undefined> {
  const { page, format, pager } = route;
  if (pager === 1 && (!format.isHTML || page.site.config.pagination.disableAliases)) return undefined;
  const rendered = await renderer.render({ page, format, pager: pager ?? 1 });
  if (rendered.value.body === "" || (pager ?? 0) > (rendered.value.pagers ?? 0)) return undefined;
  if (pager === 1) return redirectTo(route);
  await renderer.keepAssets(rendered.assets, page);
  return documentOutput(route, rendered);
}

export function documentOutput({ page, format }: OutputRoute, { value }: Outcome<Rendered>): Output {
  const { entry, site } = page;
  const feeds = format.isHTML ? feedFolder(page) : undefined;
  return {
    kind: "document",
    status: entry.kind === "404" ? 404 : 200,
    body: value.body,
    mediaType: format.mediaType.type,
    pagers: value.pagers,
    feedBase: feeds && splitBaseUrl(site.config.baseURL).path.slice(0, -1) + escapePath(feeds),
  };
}

export function fileOutput(renderer: Renderer, entry: FileEntry, file: string, bundled?: BundleFile): Output {
  const mediaType =
    bundled?.resource.adapted?.mediaType ?? mediaTypeOfFile(renderer.edition.project.config.defaultSite, file).type;
  return { kind: "file", file: entry, mediaType };
}

export async function assetOutput({ context, edition }: Renderer, asset: Asset): Promise<Output> {
  const { mediaType, immutable } = asset;
  const made = await materialise(context.storage, asset, edition.caches.toolchain);
  if (made instanceof Uint8Array)
    return { kind: "document", status: 200, body: made, mediaType, isImmutable: immutable };
  return { kind: "file", file: made, mediaType, isImmutable: immutable };
}

/** An asset that a page published, perhaps in another isolate or an earlier release. */
export async function storedAsset(renderer: Renderer, path: string): Promise<Asset | undefined> {
  const { edition, context } = renderer;
  context.rounds++;
  const hadSought = edition.hasSoughtAssets;
  const find = async () => {
    const { own, shared } = await findAsset(context.storage, renderer.assetScope, path);
    return own ?? (shared && (await renderer.run(({ files }) => carryOver(shared, renderer.assetScope, files))).value);
  };
  let asset = await find();
  if (!asset && !hadSought && /\.(css|m?js|json|svg|map|webmanifest)$/.test(path)) {
    await seekAssets(renderer);
    asset = await find();
  }
  return asset && edition.project.pageTree.visibility.showsAsset(asset) ? asset : undefined;
}

/** A page cached from the release before may ask for a stylesheet that no page of this one has linked yet. */
async function seekAssets(renderer: Renderer): Promise<void> {
  try {
    const { value: routes } = await renderer.run(() =>
      sampleRoutes(renderer.edition).filter(({ format }) => format.isHTML),
    );
    for (const route of routes) {
      await renderer.keepAssets((await renderer.render({ ...route, pager: 1 })).assets, route.page);
    }
  } finally {
    // Not before, since a browser asks for several at once, and none may be told that there is nothing.
    renderer.edition.hasSoughtAssets = true;
  }
}

/** The 404 page of the site whose folder the path is in. */
export async function notFound(renderer: Renderer, path: string): Promise<Output> {
  const { project } = renderer.edition;
  const site =
    project.sites
      .filter(({ config }) => path.startsWith(`${siteFolder(config)}/`))
      .sort((a, b) => siteFolder(b.config).length - siteFolder(a.config).length)[0] ?? project.defaultSite;
  const page: Page | null = project.pageOrNil(site.tree.standalone.get("404"));
  const format = page?.formats[0];
  const own = page && format ? await routeOutput(renderer, { page, format }) : undefined;
  return own ?? { kind: "document", status: 404, body: "Not found\n", mediaType: "text/plain" };
}
