import { posix } from "node:path";
import { normalisePath } from "../../catalog/logical-path.ts";
import { isOpen } from "../../config/dimensions.ts";
import { isPageKind, type OutputFormat, type ProjectConfig, type SiteConfig } from "../../config/types.ts";
import type { Warn } from "../../support/error.ts";
import { getOrMake } from "../../support/memo.ts";
import { readCandidates, shelfOf, shelve } from "./candidates.ts";
import { modernName, purposeOf, type Vocabulary } from "./file-names.ts";
import { choose, suits, type Wish } from "./ranking.ts";
import type { Candidate, Layout, LayoutFile, LayoutQuery, PageLayout, Purpose } from "./types.ts";

export { BUILT_IN, type Layout, type LayoutFile, type LayoutQuery, type PageLayout } from "./types.ts";

export type SpecialOutput = "404" | "robots" | "sitemap" | "sitemapindex" | "alias";

/** Finds templates as Hugo does. Answers are the same objects each time, so they can key other caches. */
export class LayoutIndex<T> {
  readonly #config: ProjectConfig;
  readonly #vocabulary: Vocabulary;
  readonly #all: readonly Candidate<T>[];
  /** Every folder, layout name and hook variant that a template has. The rest make no difference to a look-up. */
  readonly #known = new Set<string>();
  readonly #byName = new Map<string, Candidate<T>>();
  readonly #shelves = new Map<string, Map<string, Candidate<T>[]>>();
  readonly #pages = new Map<string, PageLayout<T> | undefined>();
  readonly #parts = new Map<string, Layout<T> | undefined>();

  constructor(files: readonly LayoutFile<T>[], config: ProjectConfig) {
    const { mediaTypes, outputFormats, taxonomies, languageKeys } = config.sites[0] ?? config.defaultSite;
    this.#config = config;
    this.#vocabulary = {
      mediaTypes,
      outputFormats,
      taxonomies,
      languages: [...languageKeys, ...config.disabledLanguages],
    };
    this.#all = readCandidates(files, this.#vocabulary);
    for (const candidate of this.#all.toReversed()) {
      this.#byName.set(candidate.result.name, candidate).set(normalisePath(candidate.file.path), candidate);
    }
  }

  /** Also finds feeds, given their format. */
  page(query: LayoutQuery): PageLayout<T> | undefined {
    return this.#pageLayout(query, undefined);
  }

  /** For `.Render`. The name may have folders. */
  view(name: string, query: LayoutQuery): PageLayout<T> | undefined {
    const path = normalisePath(name).replace(/^\/?/, "/");
    const slash = path.lastIndexOf("/");
    return this.#pageLayout({ ...query, layout: path.slice(slash + 1) }, path.slice(0, slash));
  }

  /** An alias gives the path and type of the page that it leads to. */
  special(name: SpecialOutput, site: string, page = { path: `/${name}`, type: "" }): PageLayout<T> | undefined {
    const format = this.#site(site).outputFormats.get(name) as OutputFormat;
    return this.page({ path: page.path, type: page.type, kind: "", layout: "", site, format });
  }

  shortcode(name: string, query: LayoutQuery): Layout<T> | undefined {
    return this.#part("shortcode", name.toLowerCase(), "", query);
  }

  /** Gives a built-in link or image hook only where the site's `useEmbedded` asks for it. */
  hook(kind: string, variant: string, query: LayoutQuery): Layout<T> | undefined {
    return this.#part("hook", kind, variant, query);
  }

  partial(name: string, warn?: Warn): Layout<T> | undefined {
    const found = this.#findPartial(name);
    if (found || !name.startsWith("partials/")) return found;
    const shorter = name.slice("partials/".length);
    warn?.(`Hugo no longer finds partial "${name}": write partial "${shorter}"`);
    return this.partial(shorter);
  }

  /** For the `template` action: a file by its old or new path, or a built-in one by its `_internal/` name. */
  named(name: string): Layout<T> | undefined {
    const path = normalisePath(name);
    const own = this.#byName.get(modernName(path))?.result;
    if (own || !path.startsWith("_internal/")) return own;
    const builtIn = path.replace("_internal/shortcodes/", "_shortcodes/").replace("_internal/", "_partials/");
    return this.#all.find(({ result }) => result.isBuiltIn && result.name === builtIn)?.result;
  }

  /** For `templates.Exists`, which knows an old path only for a file that is there. */
  exists(name: string): boolean {
    return this.#byName.has(name.toLowerCase().replace(/^\//, ""));
  }

  #findPartial(name: string): Layout<T> | undefined {
    const path = posix.join("_partials", normalisePath(name));
    const wanted = purposeOf(path, this.#vocabulary);
    if (wanted?.role !== "partial") return undefined;
    const exact = this.#byName.get(path.includes(".") ? path : `${path}.html`);
    if (exact) return exact.result;
    // Failing a fit, Hugo takes any partial whose name begins with the same word.
    const alike = this.#all.filter(({ role, subject }) => role === "partial" && subject === wanted.subject);
    const fitting = choose([alike.filter(({ sites }) => isOpen(sites))], wishOf(wanted));
    return (fitting ?? alike.toSorted((a, b) => (a.result.name < b.result.name ? -1 : 1))[0])?.result;
  }

  #site(site: string): SiteConfig {
    return this.#config.sites.find(({ key }) => key === site) ?? this.#config.defaultSite;
  }

  #shelvesFor(site: string): Map<string, Candidate<T>[]> {
    return getOrMake(this.#shelves, site, () => {
      const allowed = this.#all.filter((one) => isHookAllowed(one, this.#site(site)));
      const shelves = shelve(allowed, this.#site(site).place.at, this.#vocabulary);
      for (const { folder, layout, variant, subject } of [...shelves.values()].flat()) {
        for (const word of [...foldersDownTo(folder), layout, variant, subject]) this.#known.add(word);
      }
      return shelves;
    });
  }

  /** Drops from a query all that no template could tell apart, so that many pages share one answer. */
  #reduce(query: LayoutQuery, variant: string): { folder: string; layout: string; key: string } {
    this.#shelvesFor(query.site);
    const path = query.type ? query.path.replace(/^\/[^/]*/, () => `/${normalisePath(query.type)}`) : query.path;
    let folder = "";
    for (let end = 0; end < path.length; ) {
      end = path.indexOf("/", end + 1);
      if (end === -1) end = path.length;
      if (!this.#known.has(path.slice(0, end))) break;
      folder = path.slice(0, end);
    }
    const named = query.layout.toLowerCase();
    const layout = this.#known.has(named) ? named : "";
    const variantKey = this.#known.has(variant) ? variant : "\0";
    return {
      folder,
      layout,
      key: `${folder}\n${query.kind}\n${layout}\n${query.site}\n${query.format.name}\n${variantKey}`,
    };
  }

  #wish({ kind, format, site }: LayoutQuery, customLayout: string, variant: string): Wish {
    const isPage = isPageKind(kind);
    const standardLayout = kind === "page" ? "single" : "list";
    return {
      kind: isPage ? kind : "",
      layout: isPage ? standardLayout : "",
      customLayout,
      variant,
      format: format.name,
      mediaType: format.mediaType.type,
      isPlainText: format.isPlainText,
      isDefaultFormat: format.name === this.#site(site).defaultOutputFormat,
    };
  }

  #along(role: Purpose["role"], subject: string, site: string, folders: string[]): Candidate<T>[][] {
    return folders.map((folder) => this.#shelvesFor(site).get(shelfOf(role, subject, folder)) ?? []);
  }

  /** A view lies in `viewFolder` below one of the page's folders, and must have the very name asked for. */
  #pageLayout(query: LayoutQuery, viewFolder: string | undefined): PageLayout<T> | undefined {
    const { folder, layout, key } = this.#reduce(query, "");
    const isView = viewFolder !== undefined;
    if (isView && !layout) return undefined;
    return getOrMake(this.#pages, isView ? `${key}\n${viewFolder}` : key, () => {
      const wish = this.#wish(query, layout, "");
      const folders = foldersDownTo(folder);
      const layouts = this.#along(
        "layout",
        "",
        query.site,
        folders.map((above) => above + (viewFolder ?? "")),
      );
      const found = choose(
        keep(layouts, (one) => !isView || one.layout === layout),
        wish,
      );
      if (!found) return undefined;
      const canHold = (base: Candidate<T>) => base.role === "base" && suits(base, wishOf(found));
      const base = choose(keep(this.#along("base", "", query.site, folders), canHold), wish);
      const standsAlone = !base && ![...this.#shelvesFor(query.site).values()].flat().some(canHold);
      return { layout: found.result, base: base?.result, standsAlone };
    });
  }

  #part(role: "hook" | "shortcode", subject: string, variant: string, query: LayoutQuery): Layout<T> | undefined {
    const { folder, layout, key } = this.#reduce(query, variant);
    if (!this.#known.has(subject)) return undefined;
    return getOrMake(this.#parts, `${role}\n${subject}\n${key}`, () => {
      const candidates = this.#along(role, subject, query.site, foldersDownTo(folder));
      return choose(candidates, this.#wish(query, layout, variant))?.result;
    });
  }
}

/** Where "auto" means that the built-in hooks apply, the configuration has already made it "fallback". */
function isHookAllowed({ role, subject, result }: Candidate<unknown>, site: SiteConfig): boolean {
  if (role !== "hook" || (subject !== "link" && subject !== "image")) return true;
  const { useEmbedded } = site.markup.goldmark.renderHooks[subject];
  if (result.isBuiltIn) return useEmbedded === "always" || useEmbedded === "fallback";
  return useEmbedded !== "always" || !result.name.endsWith(`/render-${subject}.html`);
}

const wishOf = (purpose: Purpose): Wish => ({ ...purpose, customLayout: "", isDefaultFormat: false });

const keep = <T>(folders: T[][], test: (item: T) => boolean): T[][] => folders.map((items) => items.filter(test));

function foldersDownTo(folder: string): string[] {
  return folder.split("/").map((_, depth, parts) => parts.slice(0, depth + 1).join("/"));
}
