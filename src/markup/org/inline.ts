import { escapeHtml } from "../../go/text/html-escape.ts";
import type { Entities } from "../markdown/escape.ts";

export interface InlineHost {
  readonly entities: Entities;
  /** The mark for a footnote, which has `text` if it is defined in place. */
  footnote(label: string, text: string | undefined): string;
  code(text: string, language: string): string;
}

const EMPHASIS: Readonly<Record<string, readonly [open: string, close: string]>> = {
  "*": ["<strong>", "</strong>"],
  "/": ["<em>", "</em>"],
  _: ['<span style="text-decoration: underline;">', "</span>"],
  "+": ["<del>", "</del>"],
  "=": ['<code class="verbatim">', "</code>"],
  "~": ["<code>", "</code>"],
};
const IMAGE = /\.(png|gif|jpe?g|svg|tiff?|webp|avif|x[bp]m|p[bgpn]m)$/i;
const VIDEO = /\.(webm|mp4)$/i;

/** Each construct is bounded in length, so that one which never ends costs little. */
const CONSTRUCT = new RegExp(
  [
    /\[\[(?<target>[^\]\n]{1,2000})\](?:\[(?<label>[\s\S]{1,2000}?)\])?\]/,
    /\[fn:(?<note>[\w-]*)(?::(?<definition>(?:[^[\]]|\[\[.{1,500}?\]\]){0,2000}))?\]/,
    /(?<statistic>\[(?:\d+\/\d+|\d+%)\])/,
    /(?<timestamp><\d{4}-\d\d-\d\d[^>\n]{0,40}>)/,
    /@@(?<backend>\w+):(?<exported>.{0,2000}?)@@/,
    /\bsrc_(?<language>\w+)(?:\[[^\]\n]{0,200}\])?\{(?<source>[^}]{0,2000})\}/,
    /(?<formula>\\\(.{1,2000}?\\\)|\\\[[\s\S]{1,2000}?\\\]|\$\$[\s\S]{1,2000}?\$\$|\$[^$\n]{1,500}\$)/,
    /\b(?<url>(?:https?|ftp|file):\/\/[\w\-.~:/?#[\]@!$&'()*+,;=%]+)/,
    /(?<=^|[\s\-({'"])(?<mark>[*/_+=~])(?<inner>\S(?:.{0,1000}?(?:\n.{0,1000}?)??\S)??)\k<mark>(?=$|[\s\-.,:!?;'")}[\\])/,
    /(?<script>[_^])\{(?<scripted>[^{}]{1,500})\}/,
    /(?<lineBreak>\\\\[ \t]*(?=\n))/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

function plain(text: string, entities: Entities): string {
  const named = text.replace(
    /\\([a-zA-Z]+\d*)(?:\{\})?/g,
    (written, name) => (Object.hasOwn(entities, name) && entities[name]) || written,
  );
  return escapeHtml(named.replaceAll("---", "—").replaceAll("--", "–").replaceAll("...", "…"));
}

function link(written: string, label: string | undefined, host: InlineHost): string {
  const isLocal = !/^[a-z][\w+.-]*:/i.test(written) || written.startsWith("file:");
  const url = escapeHtml(isLocal ? written.replace(/^file:/, "").replace(/\.org$/, ".html") : written);
  if (label === undefined && IMAGE.test(url)) return `<img src="${url}" alt="${url}" title="${url}" />`;
  if (label === undefined && VIDEO.test(url)) return `<video src="${url}" title="${url}">${url}</video>`;
  const image =
    label && /^(https?|file):\S+$/.test(label) && IMAGE.test(label) && escapeHtml(label.replace(/^file:/, ""));
  const text = image
    ? `<img src="${image}" alt="${image}" />`
    : label === undefined
      ? url
      : writeInline(label, host, true);
  return `<a href="${url}">${text}</a>`;
}

function construct(found: Partial<Record<string, string>>, host: InlineHost, isInLink: boolean): string {
  const {
    target,
    label,
    note,
    statistic,
    timestamp,
    backend,
    language,
    formula,
    url,
    mark,
    inner = "",
    script,
  } = found;
  if (target) return link(target, label, host);
  if (note !== undefined) return host.footnote(note, found.definition);
  if (statistic) return `<code class="statistic">${statistic}</code>`;
  if (timestamp) return `<span class="timestamp">${escapeHtml(timestamp)}</span>`;
  if (backend) return backend === "html" ? (found.exported ?? "") : "";
  if (language)
    return `<div class="src src-inline src-${language}">\n${host.code(found.source ?? "", language)}\n</div>`;
  if (formula) return escapeHtml(formula);
  if (url) return isInLink ? escapeHtml(url) : link(url, undefined, host);
  const [open, close] = EMPHASIS[mark ?? ""] ?? [];
  if (open)
    return open + (mark === "=" || mark === "~" ? escapeHtml(inner) : writeInline(inner, host, isInLink)) + close;
  const tag = script === "^" ? "sup" : "sub";
  return script ? `<${tag}>${plain(found.scripted ?? "", host.entities)}</${tag}>` : "<br>";
}

export function writeInline(text: string, host: InlineHost, isInLink = false): string {
  let [html, end] = ["", 0];
  for (const match of text.matchAll(CONSTRUCT)) {
    html += plain(text.slice(end, match.index), host.entities) + construct(match.groups ?? {}, host, isInLink);
    end = match.index + match[0].length;
  }
  return html + plain(text.slice(end), host.entities);
}
