// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that XML 1.0 forbids
const FORBIDDEN = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
/** The references that escaping writes by the thousand are known to be allowed. */
const SECTION_OR_SUSPECT = /<!\[CDATA\[.*?(?:\]\]>|$)|\]\]>|&#(?![34][2-9];|xA;)(x[\da-fA-F]+|\d+);/gs;
const ELEMENT_OF_CDATA = /<([\w:.-]+)(?:\s[^<>]*)?>\s*<!\[CDATA\[/g;
const SECTION_END = "]]>";

export const withoutForbidden = (text: string): string =>
  (text.isWellFormed() ? text : text.replace(/\p{Surrogate}/gu, "")).replace(FORBIDDEN, "");

function isAllowedCode(digits: string): boolean {
  const code = Number(`0${digits}`);
  return code <= 0x10ffff && withoutForbidden(String.fromCodePoint(code)) !== "";
}

const hasStrayEnd = (xml: string): boolean => xml.matchAll(SECTION_OR_SUSPECT).some(([found]) => found === SECTION_END);

/** A theme that wraps a post in CDATA means the section to last until its element ends, whatever the post holds. */
function keepSectionsOpen(xml: string): string {
  let written = "";
  let done = 0;
  for (const { 0: opening, 1: name = "", index } of xml.matchAll(ELEMENT_OF_CDATA)) {
    if (index < done) continue;
    const start = index + opening.length;
    const closing = xml.indexOf(`</${name}>`, start);
    if (closing < 0) break;
    const inside = xml.slice(start, closing);
    const end = inside.lastIndexOf(SECTION_END);
    const mended = hasStrayEnd(`<![CDATA[${inside}`)
      ? inside.slice(0, end).replaceAll(SECTION_END, "]]]]><![CDATA[>") + inside.slice(end)
      : inside;
    written += xml.slice(done, start) + mended;
    done = closing;
  }
  return written + xml.slice(done);
}

/** Mends what a post's text can break in a theme's XML. XML that is well-formed keeps its meaning. */
export function wellFormed(text: string): string {
  const xml = withoutForbidden(text);
  const whole = xml.includes(SECTION_END) && hasStrayEnd(xml) ? keepSectionsOpen(xml) : xml;
  return whole.replace(SECTION_OR_SUSPECT, (found, digits?: string) => {
    if (found === SECTION_END) return "]]&gt;";
    return digits === undefined || isAllowedCode(digits) ? found : "";
  });
}
