const MARKUP_START = /<(?:!--|\/?[A-Za-z][A-Za-z0-9]*(?:[:-][A-Za-z0-9]+)*)/g;
const ATTRIBUTE =
  /[ \t\n\f\r]*(?:[^ \t\n\f\r=>"'<]+(?:[ \t\n\f\r]*=[ \t\n\f\r]*(?:"[^"]*"|'[^']*'|(?!["'])[^ \t\n\f\r>]*))?|>)/y;
const SPACE_RUN = /(\p{White_Space})\p{White_Space}+/gu;
const LINE_BREAKS = new Set(["</p>", "<br>", "<br />"]);

/** Elements that hold no tags. The text of a script or a style is not for reading. */
const RAW_ELEMENTS = new Map([
  ["<script", { end: /<\/script[> \t\n\f/]/gi, isText: false }],
  ["<style", { end: /<\/style[> \t\n\f/]/gi, isText: false }],
  ["<textarea", { end: /<\/textarea[> \t\n\f/]/gi, isText: true }],
  ["<title", { end: /<\/title[> \t\n\f/]/gi, isText: true }],
]);

/** Hugo's `plainify`: drops tags and comments, keeps entities, and ends each paragraph with a newline. */
export function stripHtml(html: string): string {
  if (!html.includes("<") && !html.includes(">")) return html;
  const source = html.replaceAll("\n", " ");
  let text = "";
  let at = 0;
  for (let start = find(MARKUP_START, source, at); start; start = find(MARKUP_START, source, at)) {
    text += source.slice(at, start.index);
    const afterName = start.index + start[0].length;
    at = start[0] === "<!--" ? endOfComment(source, afterName) : endOfTag(source, afterName);
    if (at - start.index <= 6 && LINE_BREAKS.has(source.slice(start.index, at))) text += "\n";
    const raw = start[0].length > 5 ? RAW_ELEMENTS.get(start[0].toLowerCase()) : undefined;
    if (raw) {
      const end = find(raw.end, source, at)?.index ?? source.length;
      if (raw.isText) text += source.slice(at, end);
      at = end;
    }
  }
  return (text + source.slice(at)).replace(SPACE_RUN, "$1");
}

function find(pattern: RegExp, source: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(source);
}

function endOfComment(source: string, from: number): number {
  const end = source.indexOf("-->", from);
  return end < 0 ? source.length : end + 3;
}

/** As in Hugo, a tag that is malformed takes the rest of the text with it. */
function endOfTag(source: string, from: number): number {
  if (source[from] === ">") return from + 1;
  for (let part = find(ATTRIBUTE, source, from); part; part = ATTRIBUTE.exec(source)) {
    if (part[0].endsWith(">")) return ATTRIBUTE.lastIndex;
  }
  return source.length;
}
