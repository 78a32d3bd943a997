import { taxonomyOf } from "../../catalog/kinds.ts";
import { GoMap, type Value } from "../../go/values/value.ts";
import type { Page } from "./page.ts";

/** A page's `.Data`: for a taxonomy or term, its names and its pages. */
export class PageData extends GoMap {
  readonly #page: Page;
  readonly #values: Map<string, () => Value>;

  constructor(page: Page) {
    super();
    this.#page = page;
    this.#values = new Map(page.IsPage() ? [] : [["pages", () => page.Pages()]]);
    const { kind, path } = page.entry;
    const names = kind === "term" || kind === "taxonomy" ? taxonomyOf(path, page.site.config) : undefined;
    if (!names) return;
    const taxonomy = page.site.Taxonomies().get(names.plural);
    this.#values.set("Singular", () => names.singular).set("Plural", () => names.plural);
    if (kind === "term")
      this.#values.set("Term", () => page.term).set(names.singular, () => taxonomy?.Get(page.term) ?? null);
    else for (const key of ["Terms", "Index", "OrderedIndex"]) this.#values.set(key, () => taxonomy ?? null);
  }

  get typeName(): string {
    return "page.Data";
  }

  get size(): number {
    return this.#values.size;
  }

  keys(): Iterable<string> {
    return this.#values.keys();
  }

  get(key: string): Value | undefined {
    return this.#values.get(key)?.();
  }

  Pages(): Value {
    return this.#page.Pages();
  }
}
