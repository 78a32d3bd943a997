import type { GoldmarkConfig } from "../../config/types.ts";
import { addHeading, type Heading } from "../table-of-contents.ts";
import { Anchors, anchorize } from "./anchors.ts";
import { attributeText } from "./attributes.ts";
import type { Fragment } from "./document.ts";
import type { Entities } from "./escape.ts";
import { InlineWriter, plainText } from "./html/inline.ts";

const TITLE_TAGS =
  /^(?:abbr|b|bdi|bdo|br|cite|code|data|del|dfn|em|i|img|ins|kbd|mark|q|rp|rt|ruby|s|samp|small|span|strong|sub|sup|time|u|var|wbr)$/;
const TITLE_ATTRIBUTES = /^(?:class|id|dir|lang|title|cite|datetime|value|src|alt|align|width|height)$/;

/** A title sits inside a link, so it keeps only the tags that style text. */
function cleanTitle(html: string): string {
  if (!html.includes("<")) return html;
  const cleanTag = (_: string, slash: string, name: string, rest: string): string => {
    if (!TITLE_TAGS.test(name.toLowerCase())) return "";
    const kept = [...rest.matchAll(/\s([\w-]+)=(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g)]
      .filter(([, attribute = ""]) => TITLE_ATTRIBUTES.test(attribute))
      .map(([, attribute, ...values]) => ` ${attribute}="${values.join("").replaceAll('"', "&#34;")}"`);
    return `<${slash}${name.toLowerCase()}${kept.join("")}${rest.endsWith("/") ? "/" : ""}>`;
  };
  return html
    .replace(/<!--.*?(?:-->|$)|<(script|style)\b.*?(?:<\/\1>|$)/gis, "")
    .replace(/<(\/?)([a-zA-Z][\w-]*)(?![\w-])([^<>]*)>/g, cleanTag)
    .replace(/[ \t\n]+/g, " ")
    .trim();
}

function giveId(fragment: Fragment, anchors: Anchors, { parser }: GoldmarkConfig, entities: Entities): void {
  if (fragment.attributes?.has("id")) {
    anchors.add(attributeText(fragment.attributes.get("id")));
    return;
  }
  if (!(fragment.type === "heading" ? parser.autoHeadingID : parser.autoDefinitionTermID)) return;
  const text = plainText(fragment.content.tokens, entities);
  const lastLine = text.slice(text.lastIndexOf("\n") + 1);
  if (lastLine === "") return;
  fragment.attributes ??= new Map();
  fragment.attributes.set("id", anchors.addUnique(anchorize(lastLine, parser.autoIDType) || fragment.type));
}

/** Gives headings and terms their ids, and makes the tree of headings. */
export function outline(
  fragments: readonly Fragment[],
  config: GoldmarkConfig,
  entities: Entities,
): { headings: Heading[]; identifiers: string[] } {
  const anchors = new Anchors();
  const headings: Heading[] = [];
  const writer = new InlineWriter(config, entities, {});
  for (const fragment of fragments) {
    giveId(fragment, anchors, config, entities);
    if (fragment.type !== "heading") continue;
    const id = attributeText(fragment.attributes?.get("id"));
    const title = cleanTitle(writer.write(fragment.content.tokens.filter(({ type }) => type !== "footnoteReference")));
    addHeading(headings, fragment.level, { id, level: id ? fragment.level : 0, title, headings: [] });
  }
  return { headings, identifiers: anchors.all.sort() };
}
