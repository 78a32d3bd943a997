import { decodeHTMLAttribute } from "entities/decode";
import { type Attribute, type Dialect, readMarkup } from "../../markup/html-reader.ts";
import { type Body, wantFacts } from "../body.ts";
import type { AssetHost } from "../host.ts";

/*
 * A template can put a class together, and a page can hold any, so only rendering finds them all. Hugo lists them in
 * hugo_stats.json. A release holds that file too, and a change to it compiles the site's stylesheets again.
 */

export const STATS_FILE = "hugo_stats.json";
/** Far more than a site has, unless it makes up a class for every element. */
export const MOST_CLASSES = 50_000;
export const LONGEST_CLASS = 300;

const STYLESHEET_FACT = "made-from-classes/";
const PAGE: Dialect = { isXml: false, rawElements: ["script", "style", "textarea"] };
/** In a binding of Alpine's or Vue's: a quoted text, or an object's bare key. */
const BOUND_CLASSES = /'([^']*)'|(?:^\s*\{|,)\s*([\w-]+)\s*:/g;

function classesIn({ name, value }: Attribute): string {
  if (/^class$|transition/i.test(name)) return decodeHTMLAttribute(value);
  if (!name.includes(":class")) return "";
  return Array.from(decodeHTMLAttribute(value).matchAll(BOUND_CLASSES), ([, quoted, key]) => quoted ?? key).join(" ");
}

/** Adds the classes of a rendered page to `known`, and gives those that were new to it. */
export function addClasses(html: string, known: Set<string>): string[] {
  const added: string[] = [];
  readMarkup(html, PAGE, (piece) => {
    if (piece.kind !== "open") return;
    for (const attribute of piece.attributes) {
      for (const name of classesIn(attribute).match(/\S+/g) ?? []) {
        if (known.has(name) || known.size >= MOST_CLASSES || name.length > LONGEST_CLASS) continue;
        // A slice of a page would keep the whole page in memory.
        const copy = structuredClone(name);
        known.add(copy);
        added.push(copy);
      }
    }
  });
  return added;
}

/** The text of the file. Tags and ids serve only to purge rules, which Deckle does not do. */
export const statsText = (classes: Iterable<string>): string =>
  `${JSON.stringify({ htmlElements: { tags: null, classes: [...classes].sort(), ids: null } }, null, 2)}\n`;

export function classesInStats(text: string): string[] {
  try {
    const classes: unknown = JSON.parse(text).htmlElements.classes;
    return Array.isArray(classes) ? classes.map(String) : [];
  } catch {
    // A committed copy may be empty or half written. The rendered pages give the classes again.
    return [];
  }
}

/** Tells the publish that a stylesheet depends on the classes in use, and what its bytes are with those known so far. */
export function noteStylesheet(host: AssetHost, body: Body): void {
  const facts = wantFacts(host, body);
  if (facts) host.remember(STYLESHEET_FACT + facts.digest, true);
}

/** The hashes of the stylesheets that `noteStylesheet` was given, from the names of some renders' facts. */
export const notedStylesheets = (facts: Iterable<string>): string[] =>
  [...facts].flatMap((name) => (name.startsWith(STYLESHEET_FACT) ? name.slice(STYLESHEET_FACT.length) : [])).sort();
