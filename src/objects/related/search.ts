import type { RelatedConfig } from "../../config/types.ts";
import { toText, toTextList } from "../../go/values/cast.ts";
import { KeyValues } from "../../go/values/key-values.ts";
import { toList } from "../../go/values/lists.ts";
import { Params, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import type { Pages } from "../lists/pages.ts";
import { isPage } from "../page/facts.ts";
import type { Page } from "../page/page.ts";
import { keywordsOf, toKeywords } from "./keywords.ts";
import { postingsFor } from "./postings.ts";
import { type Query, rank } from "./rank.ts";

/** `.Related`: the pages of a list that share keywords with a page or a query, best first. */
export function relatedPages(pages: Pages, options: Value): Pages {
  const { project } = pages;
  const config = pages.at(0)?.site.config.related;
  if (!config) return pages;
  const query = readQuery(options, config);
  const postings = postingsFor(project, config);
  if (!postings) return pages.with([]);
  const { ids, headings } = rank(pages, query, config, postings);
  if (headings.size === 0) return pages.other(ids);
  const HeadingsFiltered = (page: Page) => () =>
    project.rendering.text(page).fragments.filter((id) => headings.has(id));
  return pages.other(ids, (page) =>
    Object.assign(project.newPage(page.id), { HeadingsFiltered: HeadingsFiltered(page) }),
  );
}

function readQuery(options: Value, config: RelatedConfig): Query {
  if (!(isPage(options) || options instanceof Map)) {
    throw new SiteError("Related takes a page, or a map of document, indices, namedSlices and fragments");
  }
  const given = new Params(isPage(options) ? [["document", options]] : options);
  const indexNamed = (name: string) => {
    const index = config.indices.find((candidate) => candidate.name === name.toLowerCase());
    if (index) return index;
    throw new SiteError(`there is no related index "${name}"; add it to related.indices in the site's configuration`);
  };
  const page = given.get("document");
  const document = isPage(page) ? page : undefined;
  const names = toTextList(given.get("indices") ?? []);
  const fragments = toTextList(given.get("fragments") ?? []);
  const terms = (names.length > 0 ? names.map(indexNamed) : config.indices).map((index) => ({
    index,
    keywords: [...(document ? keywordsOf(document, index) : []), ...(index.type === "fragments" ? fragments : [])],
  }));
  const slices = given.get("namedSlices") ?? [];
  for (const slice of slices instanceof KeyValues ? [slices] : toList(slices)) {
    if (!(slice instanceof KeyValues)) throw new SiteError("namedSlices must be a list of keyVals");
    const index = indexNamed(toText(slice.Key));
    terms.push({ index, keywords: slice.Values.flatMap((value) => toKeywords(value, index)) });
  }
  return { document, terms };
}
