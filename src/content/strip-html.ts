/** A comment, the name of a tag, or the start of a declaration or other oddity that runs to the next ">". */
const MARKUP_START = /<(?:!--|(\/?)([A-Za-z][^ \t\f\r/>]*)|[!?/])/g;
const QUOTED_VALUE_OR_END = /=[ \t\f\r]*(["'])|>/g;
const SPACE = /\p{White_Space}/u;
const SPACE_RUN = /(\p{White_Space})\p{White_Space}+/gu;

/** Elements whose edges part words. */
const BLOCK =
  /^(?:p|li|ul|ol|h[1-6r]|div|pre|blockquote|t(?:[dhr]|able|head|body|foot)|d[dlt]|fig(?:ure|caption)|address|article|aside|caption|details|dialog|fieldset|footer|form|header|hgroup|main|nav|section|summary)$/;

/** The ends of elements whose text is not for reading. */
const UNREAD_ENDS = new Map([
  ["script", /<\/script[> \t\f\r/]/gi],
  ["style", /<\/style[> \t\f\r/]/gi],
]);

/** Hugo's `plainify`: drops tags and comments, keeps entities, and ends each paragraph with a newline. */
export function stripHtml(html: string): string {
  if (!html.includes("<")) return html;
  const source = html.replaceAll("\n", " ");
  let text = "";
  let lastCharacter = " ";
  let isAtEdge = false;
  const write = (piece: string): void => {
    if (!piece) return;
    text += isAtEdge && !SPACE.test(lastCharacter) && !SPACE.test(piece.charAt(0)) ? ` ${piece}` : piece;
    lastCharacter = piece.charAt(piece.length - 1);
    isAtEdge = false;
  };

  let at = 0;
  for (let start = find(MARKUP_START, source, at); start; start = find(MARKUP_START, source, at)) {
    write(source.slice(at, start.index));
    const [opening, slash, written] = start;
    const from = start.index + opening.length;
    at = written ? endOfTag(source, from) : after(opening === "<!--" ? "-->" : ">", source, from);
    const name = written?.toLowerCase() ?? "";
    const unreadEnd = slash || source[at - 2] === "/" ? undefined : UNREAD_ENDS.get(name);
    if (name === (slash ? "p" : "br")) write("\n");
    else if (unreadEnd) at = find(unreadEnd, source, at)?.index ?? source.length;
    else isAtEdge ||= BLOCK.test(name);
  }
  write(source.slice(at));
  return text.replace(SPACE_RUN, "$1");
}

function find(pattern: RegExp, source: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(source);
}

/** What is never ended takes the rest of the text with it. */
function after(end: string, source: string, from: number): number {
  const index = source.indexOf(end, from);
  return index < 0 ? source.length : index + end.length;
}

function endOfTag(source: string, from: number): number {
  if (source[from] === ">") return from + 1;
  let next = find(QUOTED_VALUE_OR_END, source, from);
  while (next?.[1]) next = find(QUOTED_VALUE_OR_END, source, after(next[1], source, next.index + next[0].length));
  return next ? next.index + 1 : source.length;
}
