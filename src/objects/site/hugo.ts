import { DIMENSIONS, type Dimension, type SitePlace } from "../../config/dimensions.ts";
import { Time } from "../../go/time/time.ts";
import { toText } from "../../go/values/cast.ts";
import { ItemList } from "../../go/values/item-list.ts";
import type { Scratch } from "../../go/values/scratch.ts";
import { GoObject, html, type Safe, type Value } from "../../go/values/value.ts";
import { Version } from "../../go/values/version.ts";
import { SiteError } from "../../support/error.ts";
import type { Project } from "../project.ts";
import type { Site } from "./site.ts";

/** The Hugo whose behaviour Deckle matches. Themes test it to choose between old and new features. */
const HUGO_VERSION = "0.169.0";

/** The `hugo` of templates. */
export class HugoInfo extends GoObject {
  readonly #project: Project;

  constructor(project: Project) {
    super();
    this.#project = project;
  }

  get typeName(): string {
    return "page.HugoInfo";
  }

  Version(): Version {
    return new Version(HUGO_VERSION);
  }

  Generator(): Safe {
    return html(`<meta name="generator" content="Deckle, as Hugo ${HUGO_VERSION}">`);
  }

  Environment(): string {
    return this.#project.config.defaultSite.environment;
  }

  IsProduction(): boolean {
    return this.Environment() === "production";
  }

  IsDevelopment(): boolean {
    return this.Environment() === "development";
  }

  IsServer(): boolean {
    return false;
  }

  IsExtended(): boolean {
    return true;
  }

  IsMultilingual(): boolean {
    return this.#project.config.defaultSite.isMultilingual;
  }

  IsMultihost(): boolean {
    return this.#project.config.defaultSite.isMultihost;
  }

  IsMultiHost(): boolean {
    return this.IsMultihost();
  }

  /** A release has no folder on disk: its paths begin at its root. */
  WorkingDir(): string {
    return "";
  }

  BuildDate(): string {
    return "";
  }

  CommitHash(): string {
    return "";
  }

  GoVersion(): string {
    return "";
  }

  Deps(): Value[] {
    const dependency = (Path: string, Vendor: boolean, Owner: Value, Version = ""): Value =>
      new Map(Object.entries({ Path, Vendor, Owner, Version, Time: Time.zero, Replace: null }));
    const project = dependency("project", false, null);
    const { modules } = this.#project.config;
    return [
      project,
      ...modules.map(({ path, folder, version }) => dependency(path, folder.includes("_vendor/"), project, version)),
    ];
  }

  Data(): Value {
    return this.#project.rendering.data();
  }

  Store(): Scratch {
    return this.#project.rendering.store("hugo");
  }

  Sites(): Sites {
    return new Sites(this.#project.sites);
  }

  Context(): Value {
    return new Map([["MarkupScope", this.#project.rendering.markupScope]]);
  }
}

export class Sites extends ItemList<Site> {
  get typeName(): string {
    return "page.Sites";
  }

  Default(): Site | null {
    return this.items.find((site) => site.IsDefault()) ?? this.First();
  }

  /** Removed from Hugo. */
  First(): Site | null {
    return this.items[0] ?? null;
  }
}

/** A template names a dimension in the singular. */
export function dimensionNamed(name: Value): Dimension {
  const dimension = DIMENSIONS.find((plural) => plural === `${toText(name).toLowerCase()}s`);
  if (dimension) return dimension;
  throw new SiteError(`there is no dimension "${toText(name)}"; use language, role or version`);
}

/** A site's role or version. */
export class SiteDimension extends GoObject {
  readonly Name: string;
  readonly IsDefault: boolean;

  constructor({ at, defaults }: SitePlace, dimension: Dimension) {
    super();
    this.Name = at[dimension];
    this.IsDefault = at[dimension] === defaults[dimension];
  }

  get typeName(): string {
    return "page.SiteDimension";
  }

  override equals(other: Value): boolean {
    return other instanceof SiteDimension && other.Name === this.Name;
  }
}
