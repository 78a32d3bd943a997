import { html, type Value } from "../go/values/value.ts";
import type { Site } from "../objects/site/site.ts";
import type { RenderPass } from "../render/pass/render-pass.ts";
import type { Renderer } from "../render/renderer.ts";
import type { OutputRoute } from "../render/routes.ts";
import type { Output } from "../render/types.ts";
import { documentOutput } from "../routing/resolve.ts";
import { type CatalogPart, isIndexed, keyOf } from "./catalog-parts.ts";
import { type Asking, type Counts, type Findings, find } from "./find.ts";
import type { StoredHead } from "./head.ts";

export interface SearchAnswer extends Counts {
  readonly results: readonly { readonly url: string; readonly title: string; readonly snippet: string }[];
  /** False if some pages are left out until the scheduled job has indexed them. */
  readonly isComplete: boolean;
}

/** What a search starts from. It is read in the round that loads the edition. */
export interface Searching {
  readonly renderer: Renderer;
  readonly stored: StoredHead;
  readonly parts: readonly CatalogPart[];
}

function findIn(pass: RenderPass, { stored, parts }: Searching, sites: readonly Site[], asking: Asking): Findings {
  const { needs, edition } = pass;
  const { pageTree } = edition.project;
  const { rows } = edition.caches;
  return find(
    {
      needs,
      parts,
      visible() {
        const pages = new Map<number, number>();
        for (const { tree } of sites.toReversed())
          for (const id of tree.regular) if (isIndexed(pageTree.entry(id))) pages.set(keyOf(pageTree.entry(id)), id);
        return pages;
      },
      keysOf: ({ shard }) => (rows.want(shard, needs) ?? needs.require(rows.need(shard))).entries.map(keyOf),
      titleOf: (id) => pageTree.entry(id).title,
      compare: (a, b) => pageTree.entry(b).date.seconds - pageTree.entry(a).date.seconds || a - b,
      remember: (name, make, weigh) => pass.remember(`${name} ${sites.map(({ key }) => key)}`, make, weigh),
    },
    stored,
    asking,
  );
}

export async function search(
  searching: Searching,
  asking: Asking,
  language: string | undefined,
): Promise<SearchAnswer> {
  const { project } = searching.renderer.edition;
  const sites = project.sites.filter((site) => language === undefined || site.Lang() === language);
  const { value } = await searching.renderer.run((pass) => {
    const { hits, ...rest } = findIn(pass, searching, sites, asking);
    const results = hits.map(({ page: id, snippet }) => {
      const page = project.page(id);
      return { url: page.RelPermalink(), title: page.Title(), snippet: snippet.text };
    });
    return { results, ...rest };
  });
  return value;
}

/** What a template needs beside the results. A link that leads nowhere is "". */
function pagerOf(path: string, { query, page }: Asking, { total, pages, truncated, suggestion = "" }: Counts) {
  const urlOf = (q: string, number = 1) =>
    `${path}?${new URLSearchParams({ q })}${number > 1 ? `&page=${number}` : ""}`;
  return {
    ...{ query, total, page, pages, truncated, suggestion },
    suggestionURL: suggestion && urlOf(suggestion),
    prevURL: page > 1 && pages > 0 ? urlOf(query, Math.min(page - 1, pages)) : "",
    nextURL: page < pages ? urlOf(query, page + 1) : "",
  };
}

/** Renders a page with the results, in its own language, in its `.Store`. */
export async function searchPage(
  searching: Searching,
  route: OutputRoute,
  asking: Asking,
): Promise<Output | undefined> {
  const { renderer } = searching;
  const { format } = route;
  const page = renderer.edition.project.page(route.page.id);
  const { value: findings } = await renderer.run((pass) => findIn(pass, searching, [page.site], asking));
  const rendered = await renderer.render({ page, format, pager: 1 }, (pass) => {
    const results = findings.hits.map(({ page: id, snippet }) => {
      const found = page.project.page(id);
      const fields = { url: found.RelPermalink(), title: found.Title(), snippet: html(snippet.html), page: found };
      return new Map<string, Value>(Object.entries(fields));
    });
    pass
      .store(page)
      .Set(
        "search",
        new Map<string, Value>(Object.entries({ ...pagerOf(page.RelPermalink(), asking, findings), results })),
      );
  });
  if (rendered.value.body === "") return undefined;
  await renderer.keepAssets(rendered.assets, route.page);
  return documentOutput(route, rendered);
}
