import matter from "gray-matter";
import { SiteError } from "../support/error.ts";
import { orgHeadLength } from "./org-head.ts";
import { lineAt } from "./text.ts";

export type FrontMatterFormat = "yaml" | "toml" | "json";

export const FENCES = { yaml: "---", toml: "+++" } as const;

const MAX_FRONT_MATTER = 1024 * 1024;
const USUAL_HEAD = 1000;

export interface Body {
  /** Undefined when the text has no front matter. */
  readonly format: FrontMatterFormat | "org" | undefined;
  /** The front matter without its fences, from the line ending of the opening one. */
  readonly head: string;
  /** The lines of the file on which `head` and `body` begin. */
  readonly headLine: number;
  readonly bodyLine: number;
  readonly body: string;
}

type Halves = Pick<Body, "head" | "body">;

/** What may follow an opening fence on its line. */
const AFTER_OPENING = /^[ \t]*(?:#.*)?(?=\r?\n|$)/;
const BLANK_REST_OF_LINE = /^[ \t]*(?:\r?\n|$)/;

/**
 * Splits a page into its front matter, which is not decoded, and its body. What only looks like front matter is an
 * error, since taking it for text could publish a draft.
 */
export function splitBody(text: string, file = ""): Body {
  const page = text.trimStart();
  const format = formatOf(page);
  const headLine = lineAt(text, text.length - page.length);
  const fault = (reason: string) => new SiteError(reason, { file, line: headLine });
  const orgEnd = format ? 0 : orgHeadLength(page);
  if (orgEnd > 0) {
    const body = page.slice(orgEnd);
    return {
      format: "org",
      head: page.slice(0, orgEnd),
      headLine,
      bodyLine: lineAt(text, text.length - body.length),
      body,
    };
  }
  if (!format) return { format, head: "", headLine: 1, bodyLine: 1, body: text };
  const { head, body } = format === "json" ? splitAtBrace(page, fault) : splitAtFences(page, format, fault);
  if (head.length > MAX_FRONT_MATTER) throw fault("the front matter is over 1 MB: move its data to a file in data/");
  return { format, head, headLine, bodyLine: lineAt(text, text.length - body.length), body };
}

function formatOf(page: string): FrontMatterFormat | undefined {
  if (page.startsWith("{")) return page.startsWith("{{") ? undefined : "json";
  if (matter.test(page, { delimiters: FENCES.yaml })) return "yaml";
  return matter.test(page, { delimiters: FENCES.toml }) ? "toml" : undefined;
}

const neverEnds = (closer: string): string => `the front matter never ends: close it with a line of ${closer}`;

function splitAtFences(page: string, format: keyof typeof FENCES, fault: (reason: string) => Error): Halves {
  const fence = FENCES[format];
  // gray-matter takes the rest of the opening line for the name of an engine, and its `js` engine runs code.
  const opening = AFTER_OPENING.exec(page.slice(fence.length));
  if (!opening) throw fault(`front matter must open with ${fence} alone on its line`);
  const fenced = opening[0] ? fence + page.slice(fence.length + opening[0].length) : page;
  // gray-matter copies all that it is given, so a long page is first tried by its beginning.
  let head = headOf(fenced.slice(0, USUAL_HEAD), fence);
  if (fence.length + head.length === USUAL_HEAD) head = headOf(fenced, fence);
  const closingAt = fence.length + head.length;
  if (closingAt === fenced.length) throw fault(neverEnds(fence));
  return { head: `${head}\n`, body: fenced.slice(closingAt + 1 + fence.length).replace(BLANK_REST_OF_LINE, "") };
}

/** Passing options keeps gray-matter's cache off. The engine decodes nothing, since a render needs only the body. */
const headOf = (page: string, fence: string): string =>
  matter(page, { delimiters: fence, language: "undecoded", engines: { undecoded: () => ({}) } }).matter;

/** Hugo's JSON front matter is a bare object with no fences, which gray-matter cannot find. */
function splitAtBrace(page: string, fault: (reason: string) => Error): Halves {
  let depth = 0;
  let isQuoted = false;
  for (let at = 0; at < page.length; at++) {
    const character = page[at];
    if (character === "\\") at++;
    else if (character === '"') isQuoted = !isQuoted;
    else if (character === "{" && !isQuoted) depth++;
    else if (character === "}" && !isQuoted && --depth === 0) {
      return { head: page.slice(0, at + 1), body: page.slice(at + 1).replace(BLANK_REST_OF_LINE, "") };
    }
  }
  throw fault(neverEnds("}"));
}
