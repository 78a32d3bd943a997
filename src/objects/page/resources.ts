import { pageResource, Resource, Resources, withMetadata } from "../../assets/index.ts";
import { type Entry, Flag, type ResourceEntry } from "../../catalog/entry.ts";
import { formatsOf, targetOf } from "../../catalog/targets.ts";
import { makeMediaType } from "../../config/media-types.ts";
import { fromStored, type Stored } from "../../data/stored.ts";
import { compareBytes } from "../../go/values/compare.ts";
import { insertionSorted, LONGEST_INSERTION_SORT } from "../../go/values/lists.ts";
import type { ValueMap } from "../../go/values/value.ts";
import type { FileEntry } from "../../storage/types.ts";
import { pending } from "../../support/error.ts";
import type { Page } from "./page.ts";
import { chooseVariant } from "./resource-variants.ts";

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
  const { entry, project } = page;
  if (entry.flags & Flag.bundled || !project.pageTree.visibility.showsResourcesOf(entry)) return [];
  const variants = Map.groupBy(project.pageTree.resourcesAt(entry.path), (resource) => resource.path);
  return [...variants.values()].flatMap((candidates) => {
    const chosen = chooseVariant(page, candidates);
    if (!chosen) return [];
    const { resource, publisher } = chosen;
    const name = resource.contentPath.split("/").slice(depthOf(entry)).join("/");
    return [{ resource, publisher, name, link: resource.adapted?.target ?? `${folderOf(publisher)}/${name}` }];
  });
}

const depthOf = ({ path }: Entry): number => (path === "/" ? 0 : path.split("/").length - 1);

/** A file's path within its bundle, in lower case and without a language code. */
const plainName = ({ resource, publisher }: BundleFile): string =>
  resource.path.slice(publisher.entry.path.length).replace(/^\//, "");

function folderOf({ entry, site: { config } }: Page): string {
  const formats = formatsOf(entry, config);
  // Hugo publishes resources with the format that it renders first, which is not always the page's first.
  const format = formats.find(({ name }) => name === "html") ?? formats[0];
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
    originalName: plainName(file),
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

/** A file that translations share has the params that its publisher gives it, but not the name or title. */
function withSharedParams(resource: Resource, { publisher }: BundleFile, page: Page): Resource {
  if (publisher.id === page.id) return resource;
  const [described = resource] = withMetadata([resource], publisher.field("resources"), publisher.entry.file);
  return resource.describe({ params: described.Params() });
}

export function resourcesOf(page: Page): Resources {
  return page.project.rendering.once(`resources ${page.id}`, () => {
    const sharing = page.entry.more.translationKey === undefined ? [] : [...page.Translations()];
    const byName = Map.groupBy([page, ...sharing].flatMap(bundleFiles), plainName);
    const files = [...byName.values()].map(([first]) => first as BundleFile);
    const contents = files.map(fileOf);
    if (contents.includes(undefined)) throw pending;
    const plain = files.map((file, at) => withSharedParams(toResource(file, contents[at] as FileEntry), file, page));
    const pages = (page.site.tree.bundled.get(page.entry.path) ?? []).map((id) => page.project.page(id));
    const sorted = inHugoOrder([...plain, ...pages].sort((a, b) => compareBytes(pathInBundle(a), pathInBundle(b))));
    const metadata = sorted.length === 0 ? undefined : page.field("resources");
    if (metadata === undefined) return new Resources(sorted);
    const described = withMetadata(
      sorted.filter((item) => item instanceof Resource),
      metadata,
      page.entry.file,
    );
    return new Resources(
      inHugoOrder(sorted.map((item) => (item instanceof Resource ? (described.shift() as Resource) : item))),
    );
  });
}

const pathInBundle = (item: Resource | Page): string => (item instanceof Resource ? item.originalName : item.Name());

/**
 * Hugo puts one resource before another if its type sorts first, or else if its name does. That is no total order,
 * so where types are mixed the result depends on the way of sorting, which for short lists is by insertion.
 */
function inHugoOrder(items: (Resource | Page)[]): (Resource | Page)[] {
  const precedes = (a: Resource | Page, b: Resource | Page): boolean => {
    if (a.ResourceType() < b.ResourceType()) return true;
    if (a instanceof Resource) return !(b instanceof Resource) || a.Name() < b.Name();
    return !(b instanceof Resource) && a.site.order(a.entry, b.entry) < 0;
  };
  if (items.length <= LONGEST_INSERTION_SORT) return insertionSorted(items, precedes);
  return items.toSorted((a, b) => Number(precedes(b, a)) - Number(precedes(a, b)));
}
