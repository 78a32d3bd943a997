import { permalink, relPermalink } from "../../catalog/targets.ts";
import { formatObject, MediaTypeObject } from "../../config/objects.ts";
import type { OutputFormat } from "../../config/types.ts";
import { toText } from "../../go/values/cast.ts";
import { ItemList } from "../../go/values/item-list.ts";
import { JsonFields } from "../../go/values/json.ts";
import { GoObject, type Value } from "../../go/values/value.ts";
import type { Page } from "./page.ts";

const BUILT_IN = /^(404|alias|amp|calendar|css|csv|html|json|markdown|robots|rss|sitemap|sitemapindex|webappmanifest)$/;

/** One output of one page. */
class PageOutput extends GoObject {
  readonly #page: Page;
  readonly #format: OutputFormat;

  constructor(page: Page, format: OutputFormat) {
    super();
    this.#page = page;
    this.#format = format;
  }

  get typeName(): string {
    return "page.OutputFormat";
  }

  override toJson(): Value {
    const { name, mediaType, ...format } = this.#format;
    const fields = new JsonFields(Object.entries({ mediaType: mediaType.type, ...format }));
    return new JsonFields(Object.entries({ Rel: this.Rel(), Format: fields }));
  }

  Name(): string {
    return this.#format.name;
  }

  /** A page's only output is its canonical one, unless the site defined the format. */
  Rel(): string {
    return this.#page.formats.length === 1 && BUILT_IN.test(this.#format.name) ? "canonical" : this.#format.rel;
  }

  Format(): GoObject {
    return formatObject(this.#format);
  }

  MediaType(): GoObject {
    return new MediaTypeObject(this.#format.mediaType);
  }

  Permalink(): string {
    return permalink(this.#page.site.config, this.#page.link(this.#format), this.#format.protocol);
  }

  RelPermalink(): string {
    return relPermalink(this.#page.site.config, this.#page.link(this.#format));
  }
}

export class OutputFormats extends ItemList<PageOutput> {
  static of(page: Page, formats: readonly OutputFormat[]): OutputFormats {
    return new OutputFormats(formats.map((format) => new PageOutput(page, format)));
  }

  get typeName(): string {
    return "page.OutputFormats";
  }

  Get(name: Value): PageOutput | null {
    return this.items.find((output) => output.Name() === toText(name).toLowerCase()) ?? null;
  }

  Canonical(): PageOutput | null {
    return this.items.find((output) => output.Rel().toLowerCase() === "canonical") ?? null;
  }
}
