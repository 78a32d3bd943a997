import type { SitemapConfig } from "../config/types.ts";
import { toBool, toFloat, toText } from "../values/cast.ts";
import { Float, GoObject, type Value } from "../values/value.ts";

/** A page's `.Sitemap`: the site's settings, as its front matter changes them. */
export class SitemapSettings extends GoObject {
  readonly ChangeFreq: string;
  readonly Priority: Float;
  readonly Filename: string;
  readonly Disable: boolean;

  constructor(site: SitemapConfig, frontMatter: Value | undefined) {
    super();
    const own = frontMatter instanceof Map ? frontMatter : undefined;
    this.ChangeFreq = toText(own?.get("changefreq") ?? site.changeFreq);
    this.Priority = new Float(own?.has("priority") ? toFloat(own.get("priority")) : site.priority);
    this.Filename = toText(own?.get("filename") ?? site.filename);
    this.Disable = toBool(own?.get("disable") ?? site.disable);
  }

  get typeName(): string {
    return "config.SitemapConfig";
  }
}
