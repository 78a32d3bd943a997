import { makePath } from "../config/urls.ts";
import { Time } from "../go/time/time.ts";
import { SiteError } from "../support/error.ts";
import { joinPath } from "./logical-path.ts";
import type { IndexSettings } from "./settings.ts";

/** What the tokens of a permalink pattern are made from. */
export interface PermalinkSubject {
  readonly date: Time;
  readonly title: string;
  readonly slug: string;
  /** The file's own name, or its bundle's. "" for a list page or a page without a file. */
  readonly fileName: string;
  readonly name: string;
  readonly section: string;
  readonly isTerm: boolean;
  /** From the top section down to the page's own: its logical path, and the slug or title of each. */
  sections(): { path: string; labels: string[] };
}

const TOKEN = /\\:|:(\w+)(?:\[(.+?)\])?/g;

const DATE_LAYOUTS: Record<string, string> = {
  month: "01",
  monthname: "January",
  day: "02",
  weekdayname: "Monday",
};

export function expandPermalink(pattern: string, page: PermalinkSubject, settings: IndexSettings): string {
  return pattern.replace(TOKEN, (whole, token: string | undefined, range: string | undefined) => {
    const text = token === undefined ? ":" : expandToken(token, range, page, settings);
    if (text !== undefined) return text;
    throw new SiteError(
      `the permalink pattern "${pattern}" has the unknown token ${whole}; write \\: for a plain colon`,
    );
  });
}

function expandToken(token: string, range: string | undefined, page: PermalinkSubject, settings: IndexSettings) {
  const urlize = (text: string) => makePath(settings, text);
  // A slash in a title makes no folder, but one in a term does.
  const segment = (text: string) => urlize(page.isTerm ? text : text.replace(/\s*\/\s*/g, "-"));
  switch (token) {
    case "title":
      return segment(page.title);
    case "slug":
      return page.slug ? urlize(page.slug) : segment(page.title);
    case "filename":
      return urlize(page.fileName);
    case "slugorfilename":
      return urlize(page.slug || page.fileName);
    case "contentbasename":
      return urlize(page.name);
    case "slugorcontentbasename":
      return urlize(page.slug || page.name);
    case "section":
      return page.section;
    case "sections":
      return cut(page.sections().path.split("/").filter(Boolean), range);
    case "sectionslug":
      return segment(page.sections().labels[0] ?? "");
    case "sectionslugs":
      return cut(page.sections().labels.map(segment), range);
    case "year":
      return String(page.date.Year());
    case "weekday":
      return String(page.date.clock.weekday);
    case "yearday":
      return String(page.date.YearDay());
    default: {
      const layout = Object.hasOwn(DATE_LAYOUTS, token) ? (DATE_LAYOUTS[token] as string) : token;
      return Time.at(Date.UTC(2019, 10, 9, 23, 1, 42)).format(layout) === layout ? undefined : page.date.format(layout);
    }
  }
}

/** `[1]`, `[last]`, `[1:]` or `[:last]` of the parts. A range out of bounds is empty. */
function cut(parts: string[], range = ":"): string {
  const position = (text: string) => (text === "last" ? parts.length - 1 : Math.max(0, Number(text) || 0));
  const [from = "", to] = range.toLowerCase().split(":");
  const end = to === undefined ? position(from) + 1 : to === "" ? parts.length : position(to);
  return joinPath(...parts.slice(position(from), end)).slice(1);
}
