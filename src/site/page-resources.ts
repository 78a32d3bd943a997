import { pageResource, type Resource, Resources, withMetadata } from "../assets/index.ts";
import { makeMediaType } from "../config/media-types.ts";
import { fromStored, type Stored } from "../formats/stored.ts";
import type { FileEntry } from "../store/types.ts";
import { pending } from "../values/error.ts";
import type { ValueMap } from "../values/value.ts";
import { type Entry, Flag, type ResourceEntry } from "./catalog/entry.ts";
import type { Page } from "./page.ts";
import type { Site } from "./site.ts";
import { formatsOf, targetOf } from "./targets.ts";

/** One of a bundle's files, and the page in whose folder it is published. */
export interface BundleFile {
  readonly resource: ResourceEntry;
  readonly publisher: Page;
  /** Its path within the bundle. */
  readonly name: string;
  /** Decoded, and from the publisher's base URL. */
  readonly link: string;
}

/** A page's files. One that its language lacks comes from another, and is published there only. */
export function bundleFiles(page: Page): BundleFile[] {
  const { entry, project, site } = page;
  if (entry.flags & Flag.bundled || site.tree.absent.get(entry.path) === "private") return [];
  const variants = Map.groupBy(project.structure.resourcesAt(entry.path), (resource) => resource.path);
  const pageIn = (other: Site | undefined) => project.pageOrNil(other?.tree.byPath.get(entry.path));
  const isCopied = site.config.isMultihost || site.config.markup.goldmark.duplicateResourceFiles;
  return [...variants.values()].flatMap((candidates) => {
    // A file that was made for a hidden translation is hidden with it.
    const usable = candidates.filter(
      ({ site, namesLanguage }) => !namesLanguage || !project.sites[site]?.tree.absent.has(entry.path),
    );
    const distance = (resource: ResourceEntry) =>
      Math.abs(resource.site - entry.site) * 2 + (resource.site > entry.site ? 1 : 0);
    const [resource] = usable.sort(
      (a, b) => distance(a) - distance(b) || Number(b.namesLanguage) - Number(a.namesLanguage),
    );
    if (!resource) return [];
    const publisher = isCopied
      ? page
      : (pageIn(project.sites[resource.site]) ?? project.sites.map(pageIn).find(Boolean) ?? page);
    const name = resource.contentPath.split("/").slice(depthOf(entry)).join("/");
    return [{ resource, publisher, name, link: resource.adapted?.target ?? `${folderOf(publisher)}/${name}` }];
  });
}

const depthOf = ({ path }: Entry): number => (path === "/" ? 0 : path.split("/").length - 1);

function folderOf({ entry, site: { config } }: Page): string {
  const formats = formatsOf(entry, config);
  // Hugo publishes resources with the format that it renders first, which is not always the page's first.
  const [first] = config.outputFormats.keys();
  const format = formats.find(({ name }) => name === first || name === "html") ?? formats[0];
  return format ? targetOf(entry, config, format).folder : "";
}

/** The stored file. Undefined while it is being looked up. */
export function fileOf({ resource, publisher }: BundleFile): FileEntry | undefined {
  if (resource.adapted) return { path: resource.contentPath, ...resource.adapted.body };
  return publisher.project.rendering.file(resource.file);
}

function toResource(file: BundleFile, content: FileEntry): Resource {
  const { resource, publisher, name, link } = file;
  const { adapted } = resource;
  return pageResource(publisher.project.rendering.assets, {
    content,
    target: link.slice(1),
    name: adapted?.name || name,
    originalName: resource.path
      .split("/")
      .slice(depthOf(publisher.entry) + 1)
      .join("/"),
    title: adapted?.title || undefined,
    params: adapted?.params ? (fromStored(adapted.params as Stored) as ValueMap) : undefined,
    mediaType: adapted?.mediaType
      ? (publisher.site.config.mediaTypes.get(adapted.mediaType) ?? makeMediaType(adapted.mediaType, []))
      : undefined,
    bundle: publisher.entry.path,
    isServed: !(publisher.entry.flags & Flag.noResources) && adapted?.target === undefined,
    baseURL: publisher.site.config.baseURL,
  });
}

/** The pages in a bundle, each in this language if it can be had. */
function bundledPages({ entry, project, site }: Page): Page[] {
  const found = new Map<string, number>();
  for (const { tree } of [site, ...project.sites]) {
    for (const id of tree.bundled.get(entry.path) ?? []) {
      const path = project.page(id).Path();
      if (!found.has(path)) found.set(path, id);
    }
  }
  return site.sorted([...found.values()]).map((id) => project.page(id));
}

export function resourcesOf(page: Page): Resources {
  return page.project.rendering.once(`resources ${page.id}`, () => {
    const sharing = page.entry.more.translationKey === undefined ? [] : [...page.Translations()];
    const names = new Set<string>();
    const files = [page, ...sharing].flatMap(bundleFiles).filter(({ name }) => !names.has(name) && names.add(name));
    const contents = files.map(fileOf);
    if (contents.includes(undefined)) throw pending;
    const plain = files.map((file, at) => toResource(file, contents[at] as FileEntry));
    const described = plain.length === 0 ? [] : withMetadata(inOrder(plain), page.field("resources"), page.entry.file);
    return new Resources([...inOrder(described), ...(page.entry.flags & Flag.bundled ? [] : bundledPages(page))]);
  });
}

function inOrder(resources: Resource[]): Resource[] {
  const keyOf = (resource: Resource) => `${resource.ResourceType()}\n${resource.Name()}`;
  return resources.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))));
}
