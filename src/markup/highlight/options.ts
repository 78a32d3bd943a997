import type { HighlightConfig } from "../../config/types.ts";
import { SiteError } from "../../support/error.ts";
import type { LineRanges } from "../markdown/hooks.ts";

/** `"linenos=table,hl_lines=2 4-5"`, or names in any case with plain values. */
export type HighlightOptions = string | Iterable<readonly [string, unknown]>;

export interface Settings extends Omit<HighlightConfig, "hlLines"> {
  readonly hlLines: string | LineRanges;
  readonly type: string;
  readonly code: string;
}

const FENCE_OPTIONS =
  /^(?:anchorlinenos|guesssyntax|hl_lines|hl_inline|lineanchors|linenos|linenostart|linenumbersintable|noclasses|style|tabwidth)$/i;

/** Whether an attribute of a fence is meant for the highlighter and not for the HTML. */
export const isHighlightOption = (name: string): boolean => FENCE_OPTIONS.test(name);

function parseOptions(text: string): [string, string][] {
  if (text.trim() === "") return [];
  return text.split(",").map((pair) => {
    const [name = "", value, extra] = pair.split("=");
    if (value !== undefined && extra === undefined) return [name.trim(), value.trim()];
    throw new SiteError(`invalid highlight option "${pair.trim()}"; write options as name=value, with commas between`);
  });
}

function toBoolean(name: string, value: unknown): boolean {
  if (typeof value !== "string") return Boolean(value);
  if (/^(?:1|t|true|0|f|false|)$/i.test(value)) return /^[1t]/i.test(value);
  throw new SiteError(`the highlight option ${name} must be true or false, not "${value}"`);
}

function toInteger(name: string, value: unknown): number {
  const number = Math.trunc(Number(value));
  if (Number.isFinite(number)) return number;
  throw new SiteError(`the highlight option ${name} must be a whole number, not "${value}"`);
}

function withOption(settings: Settings, name: string, value: unknown): Settings {
  const wanted = name.toLowerCase().replace(/^hl_/, "hl");
  if (wanted === "hllines" && Array.isArray(value))
    return { ...settings, hlLines: value.filter(Array.isArray) as [number, number][] };
  if (wanted === "linenos" && typeof value === "string") {
    const inTable = value === "table" || (value !== "inline" && settings.lineNumbersInTable);
    return { ...settings, lineNos: value !== "false", lineNumbersInTable: inTable };
  }
  const [key, current] = Object.entries(settings).find(([known]) => known.toLowerCase() === wanted) ?? [];
  if (key === undefined) return settings;
  if (typeof current === "boolean") return { ...settings, [key]: toBoolean(name, value) };
  return { ...settings, [key]: typeof current === "number" ? toInteger(name, value) : String(value ?? "") };
}

/** Unknown options are ignored, as Hugo ignores them. */
export function withOptions(settings: Settings, options: HighlightOptions | undefined): Settings {
  let result = settings;
  for (const [name, value] of typeof options === "string" ? parseOptions(options) : (options ?? [])) {
    result = withOption(result, name, value);
  }
  return result;
}

/** A list with anything but numbers and ranges in it marks no lines. */
export function markedLines({ hlLines }: Settings): LineRanges {
  if (typeof hlLines !== "string") return hlLines;
  const fields = hlLines.split(" ").filter(Boolean);
  if (!fields.every((field) => /^\d+(?:-\d+)?$/.test(field))) return [];
  return fields.map((field) => {
    const [first, last = first] = field.split("-");
    return [Number(first) - 1, Number(last) - 1];
  });
}
