import { type Asset, findAsset, materialise } from "../assets/index.ts";
import { siteFolder } from "../catalog/targets.ts";
import { mediaTypeOfFile } from "../config/media-types.ts";
import { escapePath, splitBaseUrl } from "../config/urls.ts";
import { feedFolder } from "../feeds/lists.ts";
import { feedAt } from "../feeds/outputs.ts";
import type { Page } from "../objects/page/page.ts";
import { type BundleFile, fileOf } from "../objects/page/resources.ts";
import type { Job, Outcome, Rendered } from "../render/renderer.ts";
import { bundleFileAt, type OutputRoute, outputsAt } from "../render/routes.ts";
import { sampleRoutes } from "../render/samples.ts";
import { staticFileAt } from "../render/static-files.ts";
import type { Output } from "../render/types.ts";
import type { FileEntry } from "../storage/types.ts";
import { aliasRoutes, formerRoute } from "./redirects.ts";

/** The file that a static host would serve for a path from the base URL. */
export const fileAt = (path: string): string => (path.endsWith("/") ? `${path}index.html` : path);

/** Answers a path from the base URL, with the site's 404 page if there is nothing else. */
export async function respond(job: Job, path: string): Promise<Output> {
  const found = await outputAt(job, fileAt(path));
  if (found) return found;
  if (!path.endsWith("/") && (await outputAt(job, `${path}/index.html`))) {
    return { kind: "redirect", location: escapePath(`${job.stage.occasion.basePath}${path}/`) };
  }
  const former = formerRoute(job.stage, fileAt(path));
  if (!former || !(await routeOutput(job, former))) return notFound(job, path);
  return { kind: "redirect", location: escapePath(job.stage.occasion.basePath) + former.page.link(former.format) };
}

/** What is rendered wins over what is copied, as it overwrites it in Hugo. */
async function outputAt(job: Job, file: string): Promise<Output | undefined> {
  const { project, occasion, assets } = job.stage;
  for (const route of outputsAt(project, file)) {
    const output = await routeOutput(job, route);
    if (output) return output;
  }
  const alias = aliasRoutes(job.stage).get(file);
  if (alias) return redirectTo(alias);
  const known = assets.get(file.slice(1));
  if (known) return assetOutput(job, known);
  const bundled = bundleFileAt(project, file);
  const { value: entry } = await job.run((pass) =>
    bundled ? fileOf(bundled) : staticFileAt(occasion, pass.files, file),
  );
  if (entry) return fileOutput(job, entry, file, bundled);
  const feed = await feedAt(job, file);
  if (feed) return feed;
  const asset = file.endsWith("/index.html") ? undefined : await storedAsset(job, file.slice(1));
  return asset && assetOutput(job, asset);
}

async function routeOutput(job: Job, route: OutputRoute): Promise<Output | undefined> {
  const { page, format, pager } = route;
  if (pager === 1 && (!format.isHTML || page.site.config.pagination.disableAliases)) return undefined;
  const rendered = await job.render({ page, format, pager: pager ?? 1 });
  if (rendered.value.text === "" || (pager ?? 0) > (rendered.value.pagers ?? 0)) return undefined;
  if (pager === 1) return redirectTo(route);
  await job.keepAssets(rendered.assets);
  return documentOutput(route, rendered);
}

export function documentOutput({ page, format }: OutputRoute, { value, isBrief }: Outcome<Rendered>): Output {
  const { entry, site } = page;
  const feeds = format.isHTML ? feedFolder(page) : undefined;
  return {
    kind: "document",
    status: entry.kind === "404" ? 404 : 200,
    body: value.text,
    mediaType: format.mediaType.type,
    life: isBrief ? "brief" : "edition",
    feedBase: feeds && splitBaseUrl(site.config.baseURL).path.slice(0, -1) + escapePath(feeds),
  };
}

export function redirectTo({ page, format }: OutputRoute): Output & { kind: "redirect" } {
  const basePath = new URL(page.site.config.baseURL, "http://site").pathname.slice(0, -1);
  return {
    kind: "redirect",
    location: basePath + page.link(format.permalinkable ? format : (page.formats[0] ?? format)),
  };
}

export function fileOutput(job: Job, entry: FileEntry, file: string, bundled?: BundleFile): Output {
  const mediaType =
    bundled?.resource.adapted?.mediaType ?? mediaTypeOfFile(job.stage.project.config.defaultSite, file).type;
  return { kind: "file", file: entry, mediaType };
}

export async function assetOutput({ visit, stage }: Job, asset: Asset): Promise<Output> {
  const { mediaType, immutable } = asset;
  const made = await materialise(visit.storage, asset, stage.workshop.toolchain);
  if (made instanceof Uint8Array)
    return { kind: "document", status: 200, body: made, mediaType, life: immutable ? "immutable" : "edition" };
  return { kind: "file", file: made, mediaType, isImmutable: immutable };
}

/** An asset that a page published, perhaps in another isolate or an earlier release. */
export async function storedAsset(job: Job, path: string): Promise<Asset | undefined> {
  const { stage, visit } = job;
  visit.rounds++;
  const hadSought = stage.hasSoughtAssets;
  let asset = await findAsset(visit.storage, job.assetScope, path);
  if (!asset && !hadSought && /\.(css|m?js|json|svg|map|webmanifest)$/.test(path)) {
    await seekAssets(job);
    asset = await findAsset(visit.storage, job.assetScope, path);
  }
  const isOrphan = (bundle: string) =>
    !stage.project.sites.some(({ tree }) => tree.byPath.has(bundle) && tree.absent.get(bundle) !== "private");
  return asset?.bundle !== undefined && isOrphan(asset.bundle) ? undefined : asset;
}

/** A page cached from the release before may ask for a stylesheet that no page of this one has linked yet. */
async function seekAssets(job: Job): Promise<void> {
  try {
    const { value: routes } = await job.run(() => sampleRoutes(job.stage).filter(({ format }) => format.isHTML));
    for (const route of routes) await job.keepAssets((await job.render({ ...route, pager: 1 })).assets);
  } finally {
    // Not before, since a browser asks for several at once, and none may be told that there is nothing.
    job.stage.hasSoughtAssets = true;
  }
}

/** The 404 page of the site whose folder the path is in. */
export async function notFound(job: Job, path: string): Promise<Output> {
  const { project } = job.stage;
  const site =
    project.sites
      .filter(({ config }) => path.startsWith(`${siteFolder(config)}/`))
      .sort((a, b) => siteFolder(b.config).length - siteFolder(a.config).length)[0] ?? project.defaultSite;
  const page: Page | null = project.pageOrNil(site.tree.standalone.get("404"));
  const format = page?.formats[0];
  const own = page && format ? await routeOutput(job, { page, format }) : undefined;
  return own ?? { kind: "document", status: 404, body: "Not found\n", mediaType: "text/plain", life: "edition" };
}
