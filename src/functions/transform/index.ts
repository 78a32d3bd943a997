import { CodeBlockContext } from "../../content/hooks.ts";
import { stripHtml } from "../../content/strip-html.ts";
import { escapeHtml } from "../../go/text/html-escape.ts";
import { toBool, toFloat, toPlain, toText } from "../../go/values/cast.ts";
import { GoObject, html, isDictionary, Safe, type Value } from "../../go/values/value.ts";
import {
  canHighlight,
  emojify,
  type Highlighted,
  type HighlightOptions,
  highlight,
  highlightCodeBlock,
  type MathOptions,
  toMath,
} from "../../markup/markdown/index.ts";
import type { Need, Needs } from "../../passes/needs.ts";
import { namespace } from "../namespace.ts";
import { toOptions } from "../options.ts";
import { portableText } from "./portable-text.ts";
import { remarshal } from "./remarshal.ts";
import { unmarshal } from "./unmarshal.ts";

const htmlReader: Need<typeof import("./html-reader.ts")> = {
  key: "functions:html-reader",
  load: () => import("./html-reader.ts"),
  weigh: () => 0,
};

const commonEntities: Record<string, string> = {
  ...{ amp: "&", lt: "<", gt: ">", quot: '"', "#34": '"', "#39": "'", "#43": "+", nbsp: "\u00a0", hellip: "…" },
  ...{ lsquo: "‘", rsquo: "’", ldquo: "“", rdquo: "”", laquo: "«", raquo: "»", ndash: "–", mdash: "—" },
};

/** Themes unescape every summary, so the entities that Markdown writes need no table to be loaded. */
function unescapeHtml(text: string, needs: Needs): string {
  return text.replace(/&(#?[a-z\d]+)(;?)/gi, (reference, name: string, end: string) => {
    const common = end && Object.hasOwn(commonEntities, name) ? commonEntities[name] : undefined;
    return common ?? needs.want(htmlReader)?.decodeEntities(reference) ?? reference;
  });
}

function escapeXml(text: string): string {
  const legal = text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "");
  return escapeHtml(legal).replace(/[\t\n\r]/g, (char) => `&#x${char.charCodeAt(0).toString(16).toUpperCase()};`);
}

class HighlightResult extends GoObject {
  readonly typeName = "highlight.HighlightResult";
  readonly Wrapped: Safe;
  readonly Inner: Safe;

  constructor({ wrapped, inner }: Highlighted) {
    super();
    this.Wrapped = html(wrapped);
    this.Inner = html(inner);
  }
}

function highlightOptions(value: Value | undefined): HighlightOptions {
  return isDictionary(value)
    ? Array.from(value.keys(), (key) => [key, toPlain(value.get(key))] as const)
    : toText(value);
}

function mathOptions(value: Value | undefined): MathOptions {
  const options = toOptions(value);
  const read = <T>(name: string, cast: (value: Value) => T): T | undefined =>
    options.has(name) ? cast(options.get(name) ?? null) : undefined;
  const macros = options.get("macros");
  const names = isDictionary(macros) ? Array.from(macros.keys(), (name) => [name, toText(macros.get(name))]) : [];
  return {
    output: read("output", toText),
    displayMode: read("displayMode", toBool),
    leqno: read("leqno", toBool),
    fleqn: read("fleqn", toBool),
    errorColor: read("errorColor", toText),
    macros: Object.fromEntries(names),
    minRuleThickness: read("minRuleThickness", toFloat),
    throwOnError: read("throwOnError", toBool),
    strict: read("strict", toText),
  };
}

/** HTML stays HTML, and anything else gives plain text. */
const typedLike = (input: Value, text: string): Value =>
  input instanceof Safe && input.kind === "HTML" ? html(text) : text;

export const transformFunctions = namespace("transform", {
  CanHighlight: (_, language) => canHighlight(toText(language)),
  "Emojify emojify": ({ needs }, text) => typedLike(text, emojify(toText(text), needs)),
  "Highlight highlight": ({ config, needs }, code, ...args) => {
    const onlyOptions = args.length === 1 && (isDictionary(args[0]) || /[=,]/.test(toText(args[0])));
    const [language, options] = onlyOptions ? ["", ...args] : args;
    return html(highlight(toText(code), toText(language), highlightOptions(options), config.markup.highlight, needs));
  },
  HighlightCodeBlock: ({ config, needs }, block, ...[options]) => {
    if (!(block instanceof CodeBlockContext)) throw new Error("needs the context of a code block's render hook");
    return new HighlightResult(
      highlightCodeBlock(block.data, highlightOptions(options), config.markup.highlight, needs),
    );
  },
  "HTMLEscape htmlEscape": (_, text) => escapeHtml(toText(text)),
  "HTMLUnescape htmlUnescape": ({ needs }, text) => unescapeHtml(toText(text), needs),
  HTMLToMarkdown: ({ needs }, text) => needs.want(htmlReader)?.htmlToMarkdown(toText(text)) ?? "",
  "Markdownify markdownify": (context, text) => html(context.markdownify(toText(text))),
  "Plainify plainify": (_, text) => typedLike(text, stripHtml(toText(text))),
  PortableText: (_, blocks) => portableText(blocks),
  Remarshal: (_, format, input) => remarshal(toText(format), input),
  ToMath: ({ needs, warn }, text, ...[options]) => html(toMath(toText(text), mathOptions(options), needs, warn)),
  "Unmarshal unmarshal": (_, first, ...[input]) =>
    input === undefined ? unmarshal(first, toOptions(null)) : unmarshal(input, toOptions(first)),
  XMLEscape: (_, text) => escapeXml(toText(text)),
});
