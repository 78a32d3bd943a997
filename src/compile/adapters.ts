import { Resource } from "../assets/index.ts";
import type { ContentFile } from "../catalog/indexer.ts";
import { sitesOf } from "../catalog/placement.ts";
import { matrixOf } from "../config/dimensions.ts";
import { decodeCascade } from "../config/matcher.ts";
import { didYouMean } from "../config/settings.ts";
import { isPageKind, PAGE_KINDS } from "../config/types.ts";
import { decodeData, formatOf } from "../data/data.ts";
import { toParams } from "../data/params.ts";
import { decodeText } from "../data/text.ts";
import { toText } from "../go/values/cast.ts";
import { Scratch } from "../go/values/scratch.ts";
import { GoObject, isList, type Params, type Value } from "../go/values/value.ts";
import type { Site } from "../objects/site/site.ts";
import type { RenderPass } from "../render/pass/render-pass.ts";
import type { Renderer } from "../render/renderer.ts";
import { pending, SiteError } from "../support/error.ts";

/** One thing that an adapter or data file asks for. */
export interface Addition {
  /** An `entry` is an item of a data file; the others come from `AddPage` and `AddResource`. */
  readonly kind: "page" | "resource" | "entry";
  /** Its matrix is that of the site for which the adapter ran. */
  readonly origin: ContentFile;
  readonly fields: Params;
  /** An entry's `data`, with its keys as they were spelt. */
  readonly data?: Value;
  /** Set where its content is another resource. */
  readonly resource?: { readonly bytes: Uint8Array; readonly mediaType: string; readonly target: string };
}

/** The dot of a `_content.gotmpl`. */
class ContentAdapter extends GoObject {
  readonly Site: Site;
  readonly Store: Scratch;
  /** The dimensions along which the adapter is to run again. */
  spread: "languages" | "all" | undefined;
  readonly #add: (kind: Addition["kind"], fields: Params) => void;

  constructor(site: Site, store: Scratch, add: (kind: Addition["kind"], fields: Params) => void) {
    super();
    this.Site = site;
    this.Store = store;
    this.#add = add;
  }

  get typeName(): string {
    return "pagesfromdata.PagesFromDataTemplateContext";
  }

  AddPage(page: Value): string {
    const fields = toParams(page);
    const kind = toText(fields.get("kind") ?? "").toLowerCase() || "page";
    if (!isPageKind(kind)) throw new SiteError(`"${kind}" is not a kind of page: ${didYouMean(kind, PAGE_KINDS)}`);
    if (kind !== "home" && /^\/?$/.test(toText(fields.get("path") ?? ""))) {
      throw new SiteError('a page needs a "path", such as "my-first-book"');
    }
    decodeCascade(fields.get("cascade"));
    this.#add("page", fields.set("kind", kind));
    return "";
  }

  AddResource(resource: Value): string {
    this.#add("resource", toParams(resource));
    return "";
  }

  EnableAllLanguages(): string {
    this.spread = "languages";
    return "";
  }

  EnableAllDimensions(): string {
    this.spread ??= "all";
    return "";
  }
}

/** Runs a `_content` file. `renderer` is on an edition without pages, since these are among what makes them. */
export async function runAdapter(renderer: Renderer, origin: ContentFile): Promise<Addition[]> {
  renderer.edition.project.hasPages = false;
  const { value } = await renderer.run((pass) => {
    const entry = pass.files.get(origin.file);
    const text = entry ? decodeText(pass.files.read(entry)) : "";
    return origin.name.extension === "gotmpl" ? runTemplate(pass, origin, text) : readEntries(pass, origin, text);
  });
  return value;
}

function runTemplate(pass: RenderPass, origin: ContentFile, text: string): Addition[] {
  const { project, templates } = pass.edition;
  const additions: Addition[] = [];
  const store = new Scratch();
  const runFor = (site: Site) => {
    const matrix = matrixOf((dimension) => [site.config.place.at[dimension]]);
    const adapter = new ContentAdapter(site, store, (kind, fields) => {
      const resource = kind === "resource" ? passedResource(fields) : undefined;
      additions.push({ kind, origin: { ...origin, matrix }, fields, resource });
    });
    templates.inline(origin.file, text).execute(adapter, pass.contextFor(site));
    return adapter.spread;
  };
  const first = firstSite(pass, origin);
  const spread = runFor(first);
  const others = spread === "all" ? project.sites : spread ? first.along("languages") : [];
  for (const site of others) if (site !== first) runFor(site);
  return additions;
}

function firstSite({ edition: { project } }: RenderPass, origin: ContentFile): Site {
  const places = project.sites.map(({ config }) => config.place);
  return project.sites[sitesOf(origin, places)[0] as number] as Site;
}

function passedResource(fields: Params): Addition["resource"] {
  const content = fields.get("content");
  const value = content instanceof Map ? content.get("value") : undefined;
  if (!(value instanceof Resource)) return undefined;
  const bytes = value.bytes();
  if (!bytes) throw pending;
  return { bytes, mediaType: value.spec.mediaType.type, target: `/${value.spec.target()}` };
}

function readEntries(pass: RenderPass, origin: ContentFile, text: string): Addition[] {
  const { file, name } = origin;
  const format = formatOf(name.extension);
  const site = firstSite(pass, origin);
  const given = format
    ? decodeData(text, format, file)
    : (pass.edition.templates.inline(file, text).execute(site.Home(), pass.contextFor(site)).returned ?? []);
  // TOML has no list at its top level, so there the list is the file's one key.
  const entries = given instanceof Map && given.size === 1 ? [...given.values()][0] : given;
  if (!isList(entries))
    throw new SiteError('it must hold or return a list of entries, each with a "destination"', { file });
  return [...entries].map((entry, at) => {
    const fields = new Map(entry instanceof Map ? entry : []);
    if (toText(toParams(fields).get("destination") ?? "") !== "")
      return { kind: "entry", origin, fields: toParams(fields), data: fields.get("data") };
    throw new SiteError(`entry ${at + 1} has no "destination"; give it a slug, such as "my-first-book"`, { file });
  });
}
