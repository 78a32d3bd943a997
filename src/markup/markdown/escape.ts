import type { Need, Needs } from "../../passes/needs.ts";

export type Entities = Readonly<Record<string, string>>;

/** Those that most prose keeps to, so that the full table is seldom loaded. */
const COMMON_ENTITIES: Entities = {
  ...{ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0", copy: "©", reg: "®", trade: "™" },
  ...{ lsquo: "‘", rsquo: "’", ldquo: "“", rdquo: "”", laquo: "«", raquo: "»", ndash: "–", mdash: "—" },
  ...{ hellip: "…", middot: "·", bull: "•", times: "×", larr: "←", rarr: "→", deg: "°", euro: "€" },
};

const allEntities: Need<Entities> = {
  key: "markdown:entities",
  load: async () => (await import("character-entities")).characterEntities,
  weigh: () => 0,
};

const NAMED_ENTITY = /&([a-zA-Z][a-zA-Z\d]{1,31});/g;

/** A table that holds every named entity in the text. */
export function entitiesFor(text: string, needs: Needs): Entities {
  for (const [, name = ""] of text.matchAll(NAMED_ENTITY)) {
    if (!Object.hasOwn(COMMON_ENTITIES, name)) return needs.want(allEntities) ?? COMMON_ENTITIES;
  }
  return COMMON_ENTITIES;
}

export function resolveNamedEntities(text: string, entities: Entities): string {
  return text.replace(NAMED_ENTITY, (written, name) => (Object.hasOwn(entities, name) && entities[name]) || written);
}

const ESCAPE_OR_ENTITY = /\\([!-/:-@[-`{-~])|&(?:#(\d{1,7})|#[xX]([\da-fA-F]{1,6})|[a-zA-Z][a-zA-Z\d]{1,31});/g;

/** Resolves backslash escapes and entities. */
export function unescapeMarkdown(text: string, entities: Entities): string {
  if (!text.includes("\\") && !text.includes("&")) return text;
  return text.replace(ESCAPE_OR_ENTITY, (written, escaped?: string, decimal?: string, hex?: string) => {
    if (escaped) return escaped;
    if (!decimal && !hex) return resolveNamedEntities(written, entities);
    const code = hex ? Number.parseInt(hex, 16) : Number(decimal);
    return code === 0 || code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code).toWellFormed();
  });
}

const HTML_ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** As Goldmark does, which leaves an apostrophe alone. */
export function escapeHtml(text: string): string {
  return /[&<>"]/.test(text) ? text.replace(/[&<>"]/g, (char) => HTML_ESCAPES[char] ?? char) : text;
}

const DANGEROUS_URL = /^(?:javascript:|vbscript:|file:|data:(?!image\/(?:png|gif|jpeg|webp);))/i;
const NOT_IN_URL = /[^\w!#$%&'()*+,./:;=?@~-]+|%(?![\da-fA-F].)/g;

/** The value of an `href` or a `src`. A URL that could run a script is dropped unless `unsafe` is set. */
export function urlAttribute(url: string, unsafe: boolean): string {
  const encoded = url.replace(NOT_IN_URL, (run) => encodeURIComponent(run.toWellFormed()));
  return unsafe || !DANGEROUS_URL.test(encoded) ? escapeHtml(encoded) : "";
}

const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);

/** Unlike `trimEnd`, keeps no-break and ideographic spaces, which are text in Markdown. */
export function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

export function trimStart(text: string): string {
  let start = 0;
  while (isSpace(text.charCodeAt(start))) start++;
  return text.slice(start);
}
