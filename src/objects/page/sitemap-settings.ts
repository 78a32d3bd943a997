import { Setting } from "../../config/settings.ts";
import { decodeSitemap } from "../../config/tables.ts";
import type { SitemapConfig } from "../../config/types.ts";
import { Float, GoObject, type Value } from "../../go/values/value.ts";

/** A page's `.Sitemap`: the site's settings, as its front matter changes them. */
export class SitemapSettings extends GoObject {
  readonly ChangeFreq: string;
  readonly Priority: Float;
  readonly Filename: string;
  readonly Disable: boolean;

  constructor(site: SitemapConfig, frontMatter: Value | undefined) {
    super();
    const { changeFreq, priority, filename, disable } = decodeSitemap(new Setting(frontMatter), site);
    this.ChangeFreq = changeFreq;
    this.Priority = new Float(priority);
    this.Filename = filename;
    this.Disable = disable;
  }

  get typeName(): string {
    return "config.SitemapConfig";
  }
}
