import { html, type Value } from "../go/values/value.ts";
import type { Site } from "../objects/site/site.ts";
import { remember } from "../render/pass/remember.ts";
import type { RenderPass } from "../render/pass/render-pass.ts";
import type { Job } from "../render/renderer.ts";
import type { OutputRoute } from "../render/routes.ts";
import type { Output } from "../render/types.ts";
import { documentOutput } from "../routing/resolve.ts";
import { type CatalogPart, isIndexed, keyOf } from "./catalog-parts.ts";
import { type Findings, find } from "./find.ts";
import type { StoredHead } from "./head.ts";

export interface SearchAnswer {
  readonly results: readonly { readonly url: string; readonly title: string; readonly snippet: string }[];
  /** False if some pages are left out until the scheduled job has indexed them. */
  readonly isComplete: boolean;
}

/** What a search starts from. It is read in the round that loads the edition. */
export interface Searching {
  readonly job: Job;
  readonly stored: StoredHead;
  readonly parts: readonly CatalogPart[];
}

function findIn(pass: RenderPass, { stored, parts }: Searching, sites: readonly Site[], query: string): Findings {
  const { needs, stage } = pass;
  const { structure } = stage.project;
  const { rows } = stage.workshop;
  return find(
    {
      needs,
      parts,
      visible() {
        const pages = new Map<number, number>();
        for (const { tree } of sites.toReversed())
          for (const id of tree.regular) if (isIndexed(structure.entry(id))) pages.set(keyOf(structure.entry(id)), id);
        return pages;
      },
      keysOf: ({ shard }) => (rows.want(shard, needs) ?? needs.require(rows.need(shard))).entries.map(keyOf),
      compare: (a, b) => structure.entry(b).date.seconds - structure.entry(a).date.seconds || a - b,
      remember: (name, make, weigh) => remember(pass, `${name} ${sites.map(({ key }) => key)}`, make, weigh),
    },
    stored,
    query,
  );
}

export async function search(searching: Searching, query: string, language: string | undefined): Promise<SearchAnswer> {
  const { project } = searching.job.stage;
  const sites = project.sites.filter((site) => language === undefined || site.Lang() === language);
  const { value } = await searching.job.run((pass) => {
    const { hits, isComplete } = findIn(pass, searching, sites, query);
    const results = hits.map(({ page: id, snippet }) => {
      const page = project.page(id);
      return { url: page.RelPermalink(), title: page.Title(), snippet: snippet.text };
    });
    return { results, isComplete };
  });
  return value;
}

/** Renders a page with the results, in its own language, in its `.Store`. */
export async function searchPage(searching: Searching, route: OutputRoute, query: string): Promise<Output | undefined> {
  const { job } = searching;
  const { format } = route;
  const page = job.stage.project.page(route.page.id);
  const { value: findings } = await job.run((pass) => findIn(pass, searching, [page.site], query));
  const rendered = await job.render({ page, format, pager: 1 }, (pass) => {
    const results = findings.hits.map(({ page: id, snippet }) => {
      const found = page.project.page(id);
      const fields = { url: found.RelPermalink(), title: found.Title(), snippet: html(snippet.html), page: found };
      return new Map<string, Value>(Object.entries(fields));
    });
    pass.store(page).Set("search", new Map<string, Value>(Object.entries({ query, results })));
  });
  if (rendered.value.text === "") return undefined;
  await job.keepAssets(rendered.assets);
  return documentOutput(route, rendered);
}
