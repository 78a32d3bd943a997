import { inText, isComment, isScriptLiteral, type Place } from "./place.ts";
import { advance, type Step } from "./transitions.ts";

const scriptTypes =
  /^(?:|module|application\/(?:(?:x-)?(?:ecma|java)script|json|ld\+json)|text\/(?:(?:x-)?(?:ecma|java)script|javascript1\.[0-5]|jscript|livescript))$/;

const syntaxEntities: Record<string, string> = {
  quot: '"',
  apos: "'",
  amp: "&",
  lt: "<",
  gt: ">",
  num: "#",
  quest: "?",
};

/** Decodes the character references that can change the place inside an attribute. */
function decodeSyntax(value: string): string {
  return value.replace(/&(?:#(\d{1,5}|x[\da-f]{1,4});?|([a-z]+);)/gi, (whole, code?: string, name: string = "") => {
    if (code) return String.fromCharCode(Number(`0${code}`));
    return Object.hasOwn(syntaxEntities, name) ? (syntaxEntities[name] ?? whole) : whole;
  });
}

function inAttributeValue(start: Place, text: string): Step {
  const { quote } = start;
  const end = quote === "space" ? text.search(/[ \t\n\f\r>]/) : text.indexOf(quote);
  const value = end === -1 ? text : text.slice(0, end);
  if (quote === "space" && /["'<=`]/.test(value)) {
    throw new Error(`the attribute value ${JSON.stringify(value.slice(0, 32))} needs quotes around it`);
  }
  if (end !== -1) {
    const holdsData =
      start.attribute === "scriptType" && !scriptTypes.test(value.replace(/;.*/s, "").trim().toLowerCase());
    return [{ ...inText, state: "tag", element: holdsData ? "" : start.element }, quote === "space" ? end : end + 1];
  }
  let place = start;
  for (let rest = decodeSyntax(value); rest !== ""; ) {
    const [next, length] = advance(place, rest);
    place = next;
    rest = rest.slice(length);
  }
  return [place, text.length];
}

/** An end tag inside a script's strings and comments does not count, since it is escaped or dropped. */
function awaitsEndTag({ element, quote, state }: Place): boolean {
  if (quote || element === "" || element === "meta") return false;
  return element !== "script" || !(isScriptLiteral(state) || isComment(state));
}

/** Calls `visit` with each stretch of the text that lies in one place, and gives the place at its end. */
function scan(start: Place, text: string, visit: (piece: string, place: Place, opener: number) => void): Place {
  let place = start;
  // Remembered, so that a long script is searched for its end tag only once.
  let endTag = { element: "", at: -1 };
  for (let at = 0; at < text.length; ) {
    const { element } = place;
    let limit = text.length;
    if (awaitsEndTag(place)) {
      if (endTag.element !== element || endTag.at < at) {
        endTag = { element, at: at + text.slice(at).search(new RegExp(`</${element}[> \\t\\n\\f/]|$`, "i")) };
      }
      limit = endTag.at;
    }
    const rest = text.slice(at, limit);
    const [next, length, opener = 0]: Step =
      rest === "" ? [inText, 0] : place.quote ? inAttributeValue(place, rest) : advance(place, rest);
    visit(rest.slice(0, length), place, opener > 0 && isComment(next.state) ? -opener : opener);
    place = next;
    at += length;
  }
  return place;
}

/** A negative `opener` is the length of a comment's opening token. */
function rewrite(piece: string, { state, quote }: Place, opener: number): string {
  if (isScriptLiteral(state)) return piece.replace(/<(?=\/?script|!--)/gi, "\\x3C");
  if (quote || piece === "") return piece;
  if (state === "jsBlockComment") return /[\n\r\u2028\u2029]/.test(piece) ? "\n" : " ";
  if (state === "cssBlockComment") return " ";
  if (isComment(state)) return "";
  const split = piece.length - Math.abs(opener);
  const before = piece.slice(0, split);
  const isHtml = state === "text" || state === "rcdata";
  return (isHtml ? before.replace(/<(?!!doctype)/gi, "&lt;") : before) + (opener > 0 ? piece.slice(split) : "");
}

/** A template's own text as it is written out, without comments or stray `<`, and the place after it. */
export function scanText(start: Place, text: string): { text: string; end: Place } {
  let written = "";
  const end = scan(start, text, (piece, place, opener) => {
    written += rewrite(piece, place, opener);
  });
  return { text: written, end };
}

/** The text of some HTML, without its tags, comments, scripts and styles. Entities stay as they are. */
export function stripTags(html: string): string {
  if (!html.includes("<")) return html;
  let text = "";
  try {
    scan(inText, html, (piece, { state }, opener) => {
      if (state === "text" || state === "rcdata") text += piece.slice(0, piece.length - Math.abs(opener));
    });
  } catch {
    // As in Go, the text ends where the markup stops making sense.
  }
  return text;
}
