import type { Needs } from "../../passes/needs.ts";
import { SiteError } from "../../support/error.ts";
import { declarationsOf, readStyle, type Style, type StyleData, styleData } from "./styles.ts";

/** The options of `css.ChromaStyles`. */
export interface StyleSheetOptions {
  readonly style: string;
  readonly mode?: string;
  /** Puts every selector under `classDark` or `classLight`. */
  readonly modeSelector?: boolean;
  readonly classDark?: string;
  readonly classLight?: string;
  /** Such as `#fff000 bg:#000fff`. */
  readonly highlightStyle?: string;
  readonly lineNumbersInlineStyle?: string;
  readonly lineNumbersTableStyle?: string;
  readonly omitClassComments?: boolean;
}

function chooseStyle(data: StyleData, { style: name, mode }: StyleSheetOptions): Style {
  const style = readStyle(data, name.toLowerCase());
  if (!style) throw new SiteError(`invalid style: ${name}; use one of ${Object.keys(data.STYLES).join(", ")}`);
  if (!mode || mode === style.mode) return style;
  if (mode !== "light" && mode !== "dark") throw new SiteError(`invalid mode: ${mode}; use light or dark`);
  const counterpart = readStyle(data, style.counterpart);
  if (!counterpart) throw new SiteError(`style "${name}" does not have a "${mode}" mode; choose another style`);
  return counterpart;
}

/** In the order in which Chroma writes them. */
const LOOK_WORDS = [/^#[\da-f]{3,6}$/i, /^bg:#[\da-f]{3,6}$/i, /^bold$/, /^italic$/, /^underline$/];

function checkedLook(look: string): string {
  const shortened = look.replace(/#(\w)\1(\w)\2(\w)\3/g, "#$1$2$3");
  const words = shortened.trim().split(/\s+/);
  const unknown = words.find((word) => !LOOK_WORDS.some((pattern) => pattern.test(word)));
  if (unknown !== undefined)
    throw new SiteError(`unknown style element "${unknown}"; write, say, "#fff000 bg:#000fff"`);
  return LOOK_WORDS.flatMap((pattern) => words.findLast((word) => pattern.test(word)) ?? []).join(" ");
}

/** A style's CSS, for code that is highlighted with classes. Throws `pending` while the styles load. */
export function styleSheet(options: StyleSheetOptions, needs: Needs): string {
  const data = needs.require(styleData);
  const chosen = chooseStyle(data, options);
  const looks = new Map(chosen.looks);
  const given = { hl: options.highlightStyle, ln: options.lineNumbersInlineStyle, lnt: options.lineNumbersTableStyle };
  for (const [kind, look] of Object.entries(given)) if (look) looks.set(kind, checkedLook(look));
  const style = { ...chosen, looks };

  const modeClass = (style.mode === "dark" ? options.classDark : options.classLight) || style.mode;
  const scope = options.modeSelector ? `.${modeClass} ` : "";
  const rule = (name: string, selector: string, declarations: string): string =>
    declarations && `${options.omitClassComments ? "" : `/* ${name} */ `}${scope}${selector} { ${declarations} }\n`;
  const background = declarationsOf(style, "bg");
  return [
    rule("Background", ".bg", background),
    rule("PreWrapper", ".chroma", `${background}-webkit-text-size-adjust:none;`),
    ...data.CLASSES.map(([kind, name]) => rule(name, `.chroma .${kind}`, declarationsOf(style, kind))),
  ].join("");
}
