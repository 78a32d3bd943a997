// Markers are made of Unicode noncharacters, which are set aside for a program's own use.
export const MARKER_START = "\ufdd0";
export const MARKER_END = "\ufdd1";

const MARKER = /\ufdd0[^\ufdd0\ufdd1\n]*\ufdd1\n?/g;

/** Marks Markdown that came from the page at `path`, so that hooks get that path as `innerPage`. */
export function wrapIncluded(text: string, path: string): string {
  const body = text === "" || text.endsWith("\n") ? text : `${text}\n`;
  const name = Buffer.from(path).toString("hex");
  return `${MARKER_START}${name}${MARKER_END}\n${body}${MARKER_START}/${MARKER_END}\n`;
}

/** For wrapped text that is written out without being rendered as Markdown. */
export function stripIncludeMarkers(text: string): string {
  return text.includes(MARKER_START) ? text.replace(MARKER, "") : text;
}

/** The path in what stands between a marker's ends, or undefined for a closing marker. */
export function includedPath(name: string): string | undefined {
  return name === "/" ? undefined : Buffer.from(name, "hex").toString();
}
