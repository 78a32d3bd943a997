import { isOpen } from "../../config/dimensions.ts";
import type { Candidate, Purpose } from "./types.ts";

/** What a page, or a layout in search of its base, asks of a template. */
export interface Wish extends Pick<Purpose, "variant" | "kind" | "layout" | "format" | "mediaType" | "isPlainText"> {
  /** The layout that the front matter names. `layout` is the standard one: "single" or "list". */
  readonly customLayout: string;
  readonly isDefaultFormat: boolean;
}

interface Fit {
  /** Decides within a folder. */
  readonly score: number;
  /** A nearer folder wins unless it is worse in one of these: language, what it is named for, and format. */
  readonly language: number;
  readonly naming: number;
  readonly format: number;
}

const LAST_RESORT: Fit = { score: 1, language: 0, naming: 0, format: 0 };

/** A template for one format serves another of its media type only if it also names the page's kind or layout. */
function suitsFormat(purpose: Purpose, wish: Wish): boolean {
  if (purpose.mediaType !== wish.mediaType) return false;
  if (!purpose.format || purpose.format === wish.format || purpose.role === "base") return true;
  if (wish.customLayout && purpose.layout === wish.customLayout) return true;
  return wish.kind !== "" && (purpose.kind === wish.kind || [wish.layout, "all"].includes(purpose.layout));
}

export function suits(purpose: Purpose, wish: Wish): boolean {
  return (
    (!purpose.isPlainText || wish.isPlainText || purpose.role === "shortcode") &&
    ["", wish.kind].includes(purpose.kind) &&
    ["", "all", wish.layout, wish.customLayout].includes(purpose.layout) &&
    suitsFormat(purpose, wish)
  );
}

/** Shortcodes and hooks are borrowed from other formats when there is nothing better. */
function isLastResort({ role, format }: Purpose, wish: Wish): boolean {
  return role === "shortcode" || (role === "hook" && (format === wish.format || !wish.isDefaultFormat));
}

function fitOf(purpose: Purpose, wish: Wish): Fit | undefined {
  if (purpose.variant && purpose.variant !== wish.variant) return undefined;
  if (!suits(purpose, wish)) return isLastResort(purpose, wish) ? LAST_RESORT : undefined;
  const isCustom = purpose.layout !== "" && purpose.layout === wish.customLayout;
  const isStandard = purpose.layout !== "" && purpose.layout === wish.layout;
  const isForFormat = purpose.format !== "" && purpose.format === wish.format;
  const points: [boolean, number][] = [
    [isCustom, 6],
    [purpose.kind !== "", 5],
    [isStandard, 4],
    [isForFormat, 4],
    [purpose.role === "hook" && purpose.variant === wish.variant, 4],
    [purpose.layout === "all", 2],
  ];
  const score = points.reduce((sum, [applies, worth]) => sum + (applies ? worth : 0), 2);
  const naming = isCustom ? 2 : Number(Boolean(purpose.kind || purpose.layout));
  return { score, language: isOpen(purpose.sites) ? 1 : 2, naming, format: 1 + Number(isForFormat) };
}

interface Match<T> extends Fit {
  readonly candidate: Candidate<T>;
}

function beats<T>(next: Match<T>, best: Match<T>): boolean {
  const { result, role, folder } = next.candidate;
  const rival = best.candidate.result;
  // A built-in hook may win on merit, as the one for diagrams does over a general hook for code.
  if (role !== "hook" && result.isBuiltIn !== rival.isBuiltIn) return rival.isBuiltIn;
  if (folder !== best.candidate.folder) {
    return next.language >= best.language && next.naming >= best.naming && next.format >= best.format;
  }
  if (next.score !== best.score) return next.score > best.score;
  if (result.isBuiltIn !== rival.isBuiltIn) return rival.isBuiltIn;
  // Hugo leaves it to chance between a name for the format and one for the layout, and here ignores the language.
  const lead = next.format - best.format || next.naming - best.naming;
  return lead ? lead > 0 : result.name < rival.name;
}

/** The candidates come by folder, from the root down to the page. */
export function choose<T>(folders: readonly (readonly Candidate<T>[])[], wish: Wish): Candidate<T> | undefined {
  let best: Match<T> | undefined;
  for (const candidate of folders.flat()) {
    const fit = fitOf(candidate, wish);
    if (fit && (!best || beats({ ...fit, candidate }, best))) best = { ...fit, candidate };
  }
  return best?.candidate;
}
