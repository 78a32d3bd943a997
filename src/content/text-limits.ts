import { MarkupError } from "../markup/error.ts";
import { SiteError } from "../support/error.ts";
import { Locator, type SourceText } from "./position.ts";
import { type Part, parseShortcodes } from "./shortcode-parser.ts";
import { scanShortcodes, type Text } from "./shortcode-scanner.ts";

/** A text needs at least this many characters to have too many lines or pieces. */
const LONG_TEXT = 100_000;
/** Each level of nesting needs a mark of its own, and none of the limits on nesting is lower. */
const LEVELS = 100;
/** Containers that nest deeply put a long run of marks or spaces at the start of a line. */
const DEEP_BLOCKS = /^[ \t>*+\-:\d.)]{16}/m;
const INLINE_MARKS = /[*_[~=+^]/g;
const CELLS = 100_000;

const countOf = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

/** Quick, and wrong only by saying yes. It spares nearly every page a parse. */
function mayPassLimits(text: string): boolean {
  if (text.length >= LONG_TEXT || DEEP_BLOCKS.test(text) || countOf(/\{\{[<%]/g, text) > LEVELS) return true;
  // Short rows are filled out, so a table may have a cell for each bar on each line.
  if (countOf(/\|/g, text) * countOf(/\n/g, text) >= CELLS) return true;
  return text.split(/\n\r?\n/).some((block) => block.length > LEVELS && countOf(INLINE_MARKS, block) > LEVELS);
}

/** What the format will parse, as far as that is known without running shortcodes. */
function ownText(parts: readonly Part[]): Text[] {
  return parts.flatMap((part) => {
    if (part.kind === "text") return part;
    const standIn: Text = { kind: "text", text: "x", offset: part.tag.offset };
    return part.tag.isMarkdown && part.inner.length > 0 ? ownText(part.inner) : standIn;
  });
}

/** Throws the SiteError that rendering would, if a page's text is past a limit. `parse` is its format's. */
export function checkTextLimits(source: SourceText, parse: (text: string) => unknown): void {
  if (!mayPassLimits(source.text)) return;
  // A shortcode that is closed anywhere must be one that takes inner text.
  const closed = new Set(
    scanShortcodes(source).flatMap((tag) => (tag.kind === "text" || tag.kind === "open" ? [] : tag.name)),
  );
  const pieces = ownText(parseShortcodes(source, (name) => closed.has(name)));
  try {
    parse(pieces.map(({ text }) => text).join(""));
  } catch (error) {
    if (!(error instanceof MarkupError)) throw error;
    let left = error.offset;
    const piece = pieces.find(({ text }) => {
      left -= text.length;
      return left < 0;
    });
    const offset = piece ? piece.offset + piece.text.length + left : 0;
    throw new SiteError(error.reason, new Locator(source).at(offset), { cause: error });
  }
}
