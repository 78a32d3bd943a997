import { readTags } from "../markup/html-reader.ts";

const SPACE = /\p{White_Space}/u;
const SPACE_RUN = /(\p{White_Space})\p{White_Space}+/gu;

/** Elements whose edges part words. */
const BLOCK =
  /^(?:p|li|ul|ol|h[1-6r]|div|pre|blockquote|t(?:[dhr]|able|head|body|foot)|d[dlt]|fig(?:ure|caption)|address|article|aside|caption|details|dialog|fieldset|footer|form|header|hgroup|main|nav|section|summary)$/;

/** Hugo's `plainify`: drops tags and comments, keeps entities, and ends each paragraph with a newline. */
export function stripHtml(html: string): string {
  if (!html.includes("<")) return html;
  let text = "";
  let lastCharacter = " ";
  let isAtEdge = false;
  const write = (piece: string): void => {
    if (!piece) return;
    text += isAtEdge && !SPACE.test(lastCharacter) && !SPACE.test(piece.charAt(0)) ? ` ${piece}` : piece;
    lastCharacter = piece.charAt(piece.length - 1);
    isAtEdge = false;
  };

  readTags(html.replaceAll("\n", " "), (kind, piece) => {
    if (kind === "text") write(piece);
    if (kind !== "open" && kind !== "close") return;
    if (piece === (kind === "close" ? "p" : "br")) write("\n");
    else isAtEdge ||= BLOCK.test(piece);
  });
  return text.replace(SPACE_RUN, "$1");
}
