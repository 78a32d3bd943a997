import { decodeHTMLStrict } from "entities";
import type { Element, ElementContent } from "hast";
import { SiteError } from "../../support/error.ts";
import { UNKNOWN_HOME } from "../addresses.ts";
import { pathBeside, type Row, readRows, readText } from "../files.ts";
import {
  classesOf,
  element,
  elementsOf,
  find,
  linkParagraph,
  replaceByClass,
  replaceElements,
  textIn,
} from "../html.ts";
import { list, member, text } from "../json.ts";
import { oneLine } from "../text.ts";
import {
  type Blog,
  type Item,
  makeItem,
  other,
  type ReadOptions,
  type Report,
  type Source,
  type SourceFile,
} from "../types.ts";

export const isSubstackTable = (head: string): boolean => /^(?=.*\bpost_id\b)(?=.*\bis_published\b)/i.test(head);

/** Substack keeps what an embed shows as JSON, and often writes no HTML for it. */
function dataOf(node: Element): unknown {
  try {
    return JSON.parse(String(node.properties.dataAttrs));
  } catch {
    return undefined;
  }
}

function gallery(node: Element): ElementContent {
  const data = member(dataOf(node), "gallery");
  const pictures = list(data, "images").map((image) =>
    element("p", {}, element("img", { src: text(image, "src"), alt: text(data, "alt") })),
  );
  return element(
    "figure",
    {},
    ...pictures,
    ...(text(data, "caption") ? [element("figcaption", {}, text(data, "caption"))] : []),
  );
}

/** A picture links to a copy that Substack converts. That copy is the one to show if browsers cannot show the original. */
function picture(link: Element): ElementContent | undefined {
  const [image, href] = [find(link, "img"), String(link.properties.href ?? "")];
  if (!image) return undefined;
  const isCopy = /\/image\/fetch\//.test(href);
  if (isCopy && /\.(hei[cf]|tiff?)$/i.test(String(image.properties.src))) image.properties.src = href;
  return isCopy || !href ? image : element("a", { href }, image);
}

function embed(node: Element, report: Report): ElementContent[] | undefined {
  const data = dataOf(node);
  if (!data || node.tagName === "img" || textIn(node).trim() || find(node, "img") || find(node, "iframe"))
    return undefined;
  const url = text(data, "url") || text(data, "canonical_url");
  const quoted = text(data, "full_text");
  const link = url ? [linkParagraph(url, text(data, "title"))] : [];
  if (quoted) return [element("blockquote", {}, element("p", {}, quoted), ...link)];
  if (!url)
    report.warn(`the export has no content for its "${classesOf(node)[0] ?? node.tagName}". Save that from Substack`);
  return link;
}

function tidy(body: Element, report: Report): void {
  const omit = () => {
    report.omit("forms and buttons for subscribers");
    return [];
  };
  const notes: Element[] = [];
  replaceByClass(body, {
    "image-link": picture,
    "image-gallery-embed": gallery,
    "mention-wrap": (node) => ({ type: "text", value: textIn(node) || text(dataOf(node), "name") }),
    "latex-rendered": (node) =>
      element(
        "pre",
        {},
        element("code", { className: ["language-latex"] }, text(dataOf(node), "persistentExpression")),
      ),
    "subscription-widget-wrap": omit,
    "subscription-widget-wrap-editor": omit,
    "paywall-jump": () => [],
    "button-wrapper": (node) =>
      /\/subscribe\b|\/comments\b|action=share|%%/.test(String(find(node, "a")?.properties.href)) ? omit() : undefined,
    "footnote-anchor": (node) => element("sup", {}, node),
    footnote(node) {
      const id = elementsOf(node).find(({ tagName }) => tagName === "a")?.properties.id ?? node.properties.id;
      notes.push(element("li", { id }, ...(find(node, ".footnote-content") ?? node).children));
      return [];
    },
  });
  if (notes.length > 0) body.children.push(element("div", { className: ["footnotes"] }, element("ol", {}, ...notes)));
  replaceElements(body, (node) => embed(node, report));
}

function readPost(row: Row, html: string, home: string): Item {
  const column = (name: string) => row[name]?.trim() ?? "";
  const [, number, slug] = /^([^.]*)\.?(.*)$/s.exec(column("post_id")) ?? [];
  const link = slug ? `${home}p/${slug}` : "";
  return makeItem({
    kind: column("type") === "page" ? "page" : "post",
    // In Substack's feed, a post's id is its address.
    id: link && home !== UNKNOWN_HOME ? link : `substack:${number}`,
    link,
    title: oneLine(decodeHTMLStrict(column("title"))),
    summary: oneLine(decodeHTMLStrict(column("subtitle"))),
    html,
    tidy,
    published: column("post_date"),
    isDraft: column("is_published").toLowerCase() !== "true",
    isPrivate:
      column("audience").toLowerCase() !== "everyone" ||
      /\bclass="paywall-jump"/.test(html) ||
      column("type") === "adhoc_email",
    enclosures: [{ url: column("podcast_url"), type: "audio/" }],
  });
}

/** `table` is posts.csv. Each post's text is in posts/, beside it. */
export async function readSubstack(table: SourceFile, source: Source, options: ReadOptions): Promise<Blog> {
  const rows = await readRows(table);
  const files = new Map(source.files.map((file) => [file.path, file]));
  const fileOf = (row: Row) => files.get(pathBeside(table, `posts/${row.post_id?.trim()}.html`));
  if (rows.length > 0 && !rows.some(fileOf)) {
    throw new SiteError("the folder posts/, which has the texts, is not beside it. Give the whole export", {
      file: table.name,
    });
  }
  const name = source.files.map(({ path }) => /(?:^|\/)email_list\.([a-z\d-]+)\.csv$/i.exec(path)?.[1]).find(Boolean);
  const home = options.home ?? (name ? `https://${name}.substack.com/` : UNKNOWN_HOME);
  return {
    platform: "Substack",
    title: name ?? "",
    ...{ home, ownsHost: true, total: rows.length },
    feeds: { [`${home}feed`]: "feed.xml" },
    async *entries() {
      for (const row of rows) {
        const file = fileOf(row);
        const item = readPost(row, file ? await readText(file) : "", home);
        yield file ? item : { ...item, warnings: ["the export has no file with its text"] };
      }
      yield other(
        "tables of subscribers and of e-mails sent",
        source.files.filter(({ path }) => /(email_list\..*|\.delivers|\.opens)\.csv$/.test(path)).length,
      );
    },
  };
}
