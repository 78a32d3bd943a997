import type { Need, Needs } from "../../passes/needs.ts";
import { getOrMake } from "../../support/memo.ts";

export interface Style {
  readonly mode: string;
  /** The same style in the other mode, or "". */
  readonly counterpart: string;
  /** By class, as words: `#rgb` for a colour, `bg:#rgb`, `bold`, `italic` and `underline`. */
  readonly looks: ReadonlyMap<string, string>;
}

export type StyleData = typeof import("./style-data.ts");

export const styleData: Need<StyleData> = {
  key: "markdown:styles",
  load: () => import("./style-data.ts"),
  weigh: () => 0,
};

const FALLBACK_STYLE = "swapoff";

const styles = new Map<string, Style>();

export const readStyle = ({ STYLES }: StyleData, name: string): Style | undefined =>
  Object.hasOwn(STYLES, name) ? getOrMake(styles, name, () => parseStyle(STYLES[name] ?? "")) : undefined;

function parseStyle(text: string): Style {
  const [mode = "", counterpart = "", ...groups] = text.split("|");
  const looks = new Map<string, string>();
  for (const group of groups) {
    const [kinds = "", look = ""] = group.split("=");
    for (const kind of kinds.split(" ")) looks.set(kind, look);
  }
  return { mode, counterpart, looks };
}

/** An unknown name gets Chroma's fallback. Undefined while the styles load. */
export function findStyle(name: string, needs: Needs): Style | undefined {
  const data = needs.want(styleData);
  return data && (readStyle(data, name.toLowerCase()) ?? readStyle(data, FALLBACK_STYLE));
}

const NUMBERS = "white-space:pre;-webkit-user-select:none;user-select:none;margin-right:0.4em;padding:0 0.4em 0 0.4em;";

/** What the classes that lay code out have in every style. */
const LAYOUT: Readonly<Record<string, string>> = {
  lnlinks: "outline:none;text-decoration:none;color:inherit",
  lntd: "vertical-align:top;padding:0;margin:0;border:0;",
  lntable: "border-spacing:0;padding:0;margin:0;border:0;",
  lnt: NUMBERS,
  ln: NUMBERS,
  line: "display:flex;",
};

export const isLayout = (kind: string): boolean => Object.hasOwn(LAYOUT, kind);

const FACES: Readonly<Record<string, string>> = {
  bold: "font-weight:bold",
  italic: "font-style:italic",
  underline: "text-decoration:underline",
};

function declaration(word: string): string {
  return FACES[word] ?? (word.startsWith("bg:") ? `background-color:${word.slice(3)}` : `color:${word}`);
}

export function declarationsOf(style: Style, kind: string): string {
  const look = style.looks.get(kind)?.split(" ").map(declaration).join(";") ?? "";
  return (LAYOUT[kind] ?? "") + look + (kind === "bg" ? ";" : "");
}
