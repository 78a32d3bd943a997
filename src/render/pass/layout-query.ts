import { isStandalone } from "../../catalog/targets.ts";
import type { OutputFormat } from "../../config/types.ts";
import type { Page } from "../../objects/page/page.ts";
import type { LayoutQuery, PageLayout } from "../layouts/types.ts";
import type { TemplateSource, Templates } from "../templates.ts";

export function layoutQuery({ entry, site }: Page, format: OutputFormat): LayoutQuery {
  const { path, kind, more } = entry;
  return { path, kind, type: more.type ?? "", layout: more.layout ?? "", site: site.key, format };
}

export function layoutOf(
  templates: Templates,
  page: Page,
  format: OutputFormat,
): PageLayout<TemplateSource> | undefined {
  const { entry, site } = page;
  if (!isStandalone(entry)) return templates.index.page(layoutQuery(page, format));
  return templates.index.special(entry.kind === "robotstxt" ? "robots" : entry.kind, site.key);
}
