import type { MadeBlob } from "../catalog/entry.ts";
import type { ProjectConfig } from "../config/types.ts";
import { fromStored, type Stored } from "../data/stored.ts";
import type { FunctionContext } from "../functions/context.ts";
import { functions } from "../functions/index.ts";
import type { TranslationTable } from "../functions/translator.ts";
import { isBlank, type ParsedTemplate, Program, parse, type Tree } from "../go/template/index.ts";
import type { Need } from "../passes/needs.ts";
import { readJson } from "../storage/records.ts";
import type { Warn } from "../support/error.ts";
import { Lru } from "../support/lru.ts";
import { getOrMake } from "../support/memo.ts";
import { builtinLayouts } from "./builtin.generated.ts";
import { LayoutIndex } from "./layouts/index.ts";
import { BUILT_IN, type Layout, type LayoutFile, type PageLayout } from "./layouts/types.ts";

export interface TemplateSource {
  /** From the site's root. */
  readonly file: string;
  readonly text: string;
}

/** A release's templates and translations, stored as one blob, since nearly every page needs most of them. */
export interface TemplateBundle {
  readonly version: 1;
  readonly layouts: readonly LayoutFile<TemplateSource>[];
  /** The names that `define` makes known to all templates, and the position of the layout that has each. */
  readonly defines: Readonly<Record<string, number>>;
  readonly translations: readonly { name: string; file: string; data: Stored }[];
  /** A shortcode or render hook may write to a page's `.Store`. */
  readonly contentSetsState: boolean;
  /** A template may put one page's text in another's. Format 1 does not say. */
  readonly includesPages?: boolean;
  /** A shortcode or render hook is for one output format, so a page's text may differ between formats. */
  readonly contentVariesByFormat: boolean;
}

export type SiteProgram = Program<FunctionContext>;

interface FoundPartial {
  readonly program: SiteProgram;
  readonly isPlainText: boolean;
}

/** Sites call `T` and `ExecuteAsTemplate` with a few hundred different texts at most. */
const MOST_INLINE_CHARACTERS = 2_000_000;

export const bundleNeed = ({ id, ref }: MadeBlob): Need<TemplateBundle> => ({
  key: `templates/${id}`,
  load: ({ blobs }) => readJson(blobs, ref),
  weigh: () => ref[2] * 2,
});

/** Finds templates, and parses and compiles each on its first use. */
export class Templates {
  readonly bundle: TemplateBundle;
  readonly index: LayoutIndex<TemplateSource>;
  readonly #parsed = new Map<TemplateSource, ParsedTemplate>();
  readonly #programs = new Map<unknown, Map<unknown, SiteProgram>>();
  readonly #partials = new Map<string, FoundPartial>();
  readonly #inline = new Lru<SiteProgram>(MOST_INLINE_CHARACTERS);

  constructor(bundle: TemplateBundle, config: ProjectConfig) {
    this.bundle = bundle;
    const builtIn = Object.entries(builtinLayouts).map(([path, text]) => ({
      path,
      priority: BUILT_IN,
      source: { file: `(built in) ${path}`, text },
    }));
    this.index = new LayoutIndex([...bundle.layouts, ...builtIn], config);
  }

  translations(names: readonly string[]): TranslationTable[] {
    return this.bundle.translations
      .filter(({ name }) => names.includes(name))
      .map((table) => ({ ...table, data: fromStored(table.data) }));
  }

  parsed(source: TemplateSource): ParsedTemplate {
    return getOrMake(this.#parsed, source, () => parse(source.text, source.file));
  }

  /** Undefined for a layout that fills the blocks of a base template, when none suits the page. */
  page({ layout, base, standsAlone }: PageLayout<TemplateSource>): SiteProgram | undefined {
    if (standsAlone || !this.parsed(layout.source).startsWithDefine) return this.program(layout);
    if (!base) return undefined;
    return this.#remembered(layout, base, () => {
      const scopes = [this.parsed(layout.source), this.parsed(base.source)];
      return this.#compile(this.parsed(base.source).root, scopes, !layout.isPlainText, layout.source.file);
    });
  }

  program(layout: Layout<TemplateSource>): SiteProgram {
    return this.#remembered(layout, undefined, () => {
      const parsed = this.parsed(layout.source);
      return this.#compile(parsed.root, [parsed], !layout.isPlainText);
    });
  }

  /** A file among the partials, or one that a `define` makes. */
  partial(name: string, warn?: Warn): FoundPartial | undefined {
    const known = this.#partials.get(name);
    if (known) return known;
    const found = this.#findPartial(name, warn);
    // A name with this prefix is warned of each time.
    if (found && !name.startsWith("partials/")) this.#partials.set(name, found);
    return found;
  }

  #findPartial(name: string, warn: Warn | undefined): FoundPartial | undefined {
    const file = this.index.partial(name, warn);
    if (file && !file.isBuiltIn) return { program: this.program(file), isPlainText: file.isPlainText };
    const bare = name.replace(/^\//, "").replace(/\.html$/, "");
    const names = ["_partials/", "partials/"].flatMap((folder) => [`${folder}${bare}`, `${folder}${bare}.html`]);
    const tree = names.map((candidate) => this.#defined(candidate)).find(Boolean);
    if (tree)
      return { program: this.#remembered(tree, undefined, () => this.#compile(tree, [], true)), isPlainText: false };
    return file && { program: this.program(file), isPlainText: file.isPlainText };
  }

  exists(name: string): boolean {
    return this.index.exists(name) || Object.hasOwn(this.bundle.defines, name);
  }

  /** A text template that is not among the layouts: an asset, a translation or an inline shortcode. */
  inline(file: string, text: string): SiteProgram {
    const key = `${file}\n${text}`;
    let program = this.#inline.get(key);
    if (!program) {
      const parsed = parse(text, file);
      program = this.#compile(parsed.root, [parsed], false);
      this.#inline.set(key, program, key.length + 200);
    }
    return program;
  }

  #defined(name: string): Tree | undefined {
    const owner = Object.hasOwn(this.bundle.defines, name)
      ? this.bundle.layouts[this.bundle.defines[name] as number]
      : undefined;
    return owner && this.parsed(owner.source).defines.get(name);
  }

  #compile(root: Tree, scopes: ParsedTemplate[], escapes: boolean, overlayFile?: string): SiteProgram {
    const lookup = (name: string): Tree | undefined => {
      const own = scopes.flatMap(({ defines }) => defines.get(name) ?? []);
      // As in Go, an empty definition replaces nothing.
      const found = own.find((tree) => !isBlank(tree)) ?? this.#defined(name) ?? own[0];
      const file = found ? undefined : this.index.named(name);
      if (!file) return found;
      // A built-in template's own definitions are not among the site's.
      if (file.isBuiltIn) scopes.push(this.parsed(file.source));
      return this.parsed(file.source).root;
    };
    return new Program(root, { escape: escapes, functions, lookup, overlayFile });
  }

  #remembered(first: unknown, second: unknown, make: () => SiteProgram): SiteProgram {
    const bySecond = getOrMake(this.#programs, first, () => new Map<unknown, SiteProgram>());
    return getOrMake(bySecond, second, make);
  }
}
