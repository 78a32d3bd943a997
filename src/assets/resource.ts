import { MediaTypeObject } from "../config/objects.ts";
import type { MediaType } from "../config/types.ts";
import { contentOfFile } from "../data/data.ts";
import { toText } from "../go/values/cast.ts";
import { GoObject, Params, type Safe, type Value, type ValueMap } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { type Algorithm, type Body, wantBytes, wantFacts } from "./body.ts";
import type { AssetHost, Recipe } from "./host.ts";
import { dominantColors } from "./images/colors.ts";
import { filtersOf, type ImageFilter, processFilter } from "./images/filters.ts";
import { exifOf, metaOf } from "./images/meta.ts";
import { applyFilters, type Drawing, imageRecipe, imageSupport, sizeOf } from "./images/process.ts";
import { Resources } from "./resources.ts";

export type Rename = (path: string) => string;

export interface ResourceSpec {
  readonly name: string;
  readonly originalName?: string;
  readonly title: string;
  readonly params?: ValueMap;
  readonly mediaType: MediaType;
  readonly body: Body;
  /** As `Asset.path`. A function, since a fingerprint is worked out only if it is asked for. */
  readonly target: () => string;
  /** What its pipeline made of the first target. A copy has the same made of its own. */
  readonly rename?: Rename;
  readonly data?: () => ValueMap;
  /** The base URL that the target is under, if it is not the render's. */
  readonly baseURL?: string;
  readonly immutable?: boolean;
  /** That of its fingerprint, so that one fact serves for both its name and its recipe. */
  readonly algorithm?: Algorithm;
  readonly bundle?: string;
  /** The file is served without being published, as a bundle's own files are. */
  readonly isServed?: boolean;
  /** Where in `assets` its relative imports start from. */
  readonly sourcePath: string;
  /** What errors call it. */
  readonly file: string;
  /** For a processed image: how it is made from the original. */
  readonly drawing?: Drawing;
}

/** What Go leaves alone in a URL's path, beyond what `encodeURIComponent` does, and the reverse. */
export const escapePath = (path: string): string =>
  /^[\w./-]*$/.test(path)
    ? path
    : encodeURIComponent(path.toWellFormed())
        .replace(/%(?:24|26|2B|2C|2F|3A|3B|3D|40)/g, decodeURIComponent)
        .replace(/[!'()*]/g, (mark, _, all: string) =>
          all.includes("%") ? `%${mark.charCodeAt(0).toString(16).toUpperCase()}` : mark,
        );

export const withoutHost = (url: string): string => url.replace(/^(?:[a-z][a-z\d+.-]*:)?\/\/[^/]*/i, "");

/** A file, or the result of a pipeline, as templates see it. */
export class Resource extends GoObject {
  readonly host: AssetHost;
  readonly spec: ResourceSpec;

  constructor(host: AssetHost, spec: ResourceSpec) {
    super();
    this.host = host;
    this.spec = spec;
  }

  get typeName(): string {
    return "*resources.resourceAdapter";
  }

  get originalName(): string {
    return this.spec.originalName ?? this.spec.name;
  }

  /** For the `reflect.IsImageResource…` functions. */
  get imageSupport(): "none" | "basic" | "meta" | "processable" {
    return imageSupport(this.spec.mediaType);
  }

  /** The same resource, with other names or params. */
  describe(changes: Pick<Partial<ResourceSpec>, "name" | "title" | "params">): Resource {
    return new Resource(this.host, { ...this.spec, originalName: this.originalName, ...changes });
  }

  /** A new resource made from this one. */
  derive(changes: Partial<ResourceSpec>): Resource {
    const cleared = { isServed: false, immutable: false, ...(changes.body && { drawing: undefined }) };
    return new Resource(this.host, { ...this.spec, ...cleared, ...changes });
  }

  /** The result of one step of a pipeline, which changes the target as `step` does. */
  transform(step: Rename, changes: Partial<ResourceSpec>): Resource {
    const { target, rename = (path) => path } = this.spec;
    return this.derive({ ...changes, target: () => step(target()), rename: (path) => step(rename(path)) });
  }

  /** Undefined while they are on their way. */
  bytes(): Uint8Array | undefined {
    return wantBytes(this.host, this.spec.body);
  }

  override equals(other: Value): boolean {
    if (!(other instanceof Resource) || other.spec.name !== this.spec.name) return false;
    return other.spec.body.key === this.spec.body.key && other.spec.target() === this.spec.target();
  }

  override collect(items: readonly Value[]): Resources | undefined {
    return items.every((item) => item instanceof Resource) ? new Resources(items) : undefined;
  }

  override toJson(): Value {
    return new Map();
  }

  String(): string {
    return this.spec.name;
  }

  Name(): string {
    return this.spec.name;
  }

  Title(): string {
    return this.spec.title;
  }

  Params(): ValueMap {
    return this.spec.params ?? new Params();
  }

  Data(): ValueMap {
    return this.spec.data?.() ?? new Map();
  }

  Key(): string {
    return `/${this.spec.target()}`;
  }

  MediaType(): MediaTypeObject {
    return new MediaTypeObject(this.spec.mediaType);
  }

  ResourceType(): string {
    return this.spec.mediaType.mainType;
  }

  Content(): string | Safe {
    return contentOfFile(this.bytes() ?? new Uint8Array(), this.spec.file, this.host.warn);
  }

  Err(): Value {
    this.host.warn("a resource's .Err was removed from Hugo; use `try` around resources.GetRemote");
    return null;
  }

  Publish(): string {
    const { spec, host } = this;
    if (spec.isServed) return "";
    const recipe = this.#recipe();
    const path = spec.target();
    const { bundle, immutable = false } = spec;
    const madeFrom = recipe?.kind === "stored" ? spec.body.files : undefined;
    if (recipe) host.publish({ path, mediaType: spec.mediaType.type, immutable, bundle, madeFrom, recipe });
    return "";
  }

  Permalink(): string {
    this.Publish();
    return (this.spec.baseURL ?? this.host.config.baseURL) + escapePath(this.spec.target());
  }

  RelPermalink(): string {
    return withoutHost(this.Permalink());
  }

  Width(): number {
    return sizeOf(this, "Width").width;
  }

  Height(): number {
    return sizeOf(this, "Height").height;
  }

  Resize(spec: Value): Resource {
    return this.Process(`resize ${toText(spec)}`);
  }

  Fit(spec: Value): Resource {
    return this.Process(`fit ${toText(spec)}`);
  }

  Fill(spec: Value): Resource {
    return this.Process(`fill ${toText(spec)}`);
  }

  Crop(spec: Value): Resource {
    return this.Process(`crop ${toText(spec)}`);
  }

  Process(spec: Value): Resource {
    return applyFilters(this, [processFilter(toText(spec))]);
  }

  Filter(...filters: Value[]): Resource {
    return applyFilters(this, filters.flatMap<ImageFilter>(filtersOf));
  }

  Colors(): Value {
    return dominantColors(this);
  }

  Exif(): Value {
    return exifOf(this);
  }

  Meta(): Value {
    return metaOf(this);
  }

  #recipe(): Recipe | undefined {
    const { body, drawing } = this.spec;
    if (drawing) return imageRecipe(this.host, body.key, drawing);
    if (body.recipe) return body.recipe;
    const facts = wantFacts(this.host, body, this.spec.algorithm);
    for (const companion of facts?.companions ?? []) this.host.publish(companion);
    return facts?.recipe;
  }
}

export function toResource(value: Value | undefined): Resource {
  if (value instanceof Resource) return value;
  if (value === null || value === undefined) {
    throw new SiteError("the resource is nil; check that the file exists, under assets/ or in the page's bundle");
  }
  throw new SiteError(`expected a resource, not ${value instanceof GoObject ? value.typeName : typeof value}`);
}
