import { Buffer } from "node:buffer";
import opentype, { type Font, type PathCommand } from "opentype.js";
import { SiteError } from "../../support/error.ts";
import { sha256 } from "../derived.ts";
import { blend } from "./pixels.ts";
import type { TextStep } from "./plan.ts";
import type { Bitmap } from "./png.ts";
import { rasterise } from "./rasterise.ts";

/** Hugo wraps a line this far from the image's edge. */
const MARGIN = 20;

/** A site draws each page's card in the same font, which takes longer to parse than to draw with. */
let lastFont: { readonly hash: string; readonly font: Font } | undefined;

async function readFont(given: Uint8Array | undefined): Promise<Font> {
  const bytes = given ?? Buffer.from((await import("./font.generated.ts")).defaultFont, "base64");
  try {
    const hash = sha256(bytes);
    if (lastFont?.hash !== hash) lastFont = { hash, font: opentype.parse(new Uint8Array(bytes).buffer) };
    return lastFont.font;
  } catch (cause) {
    throw new SiteError("images.Text cannot read this font; give it a TrueType or OpenType file", undefined, { cause });
  }
}

/** Glyph by glyph, with kerning alone: Hugo makes no ligatures, and opentype.js throws on some fonts' tables for them. */
function setLine(font: Font, size: number, text: string) {
  const scale = size / font.unitsPerEm;
  const glyphs = Array.from(text, (character) => font.charToGlyph(character));
  let width = 0;
  const placed = glyphs.map((glyph, at) => {
    const [x, next] = [width, glyphs[at + 1]];
    width += scale * ((glyph.advanceWidth ?? 0) + (next ? font.getKerningValue(glyph, next) : 0));
    return { glyph, x };
  });
  return { placed, width };
}

function wrap(text: string, fits: (line: string) => boolean): string[] {
  return text
    .replaceAll("\r", "")
    .split("\n")
    .flatMap((paragraph) => {
      const lines = [""];
      for (const word of paragraph.split(/\s+/).filter(Boolean)) {
        const line = lines.pop() ?? "";
        const longer = line ? `${line} ${word}` : word;
        lines.push(...(!line || fits(longer) ? [longer] : [line, word]));
      }
      return lines;
    });
}

/** Paints the text over the canvas. */
export async function drawText(
  step: TextStep<unknown>,
  canvas: Bitmap,
  fontFile: Uint8Array | undefined,
): Promise<Bitmap> {
  const { text, size, x, y, alignX, alignY, lineSpacing, color } = step;
  const font = await readFont(fontFile);
  const [left, right] = [x - MARGIN, canvas.width - MARGIN - x];
  const room = { left: right, center: 2 * Math.min(left + MARGIN, right), right: left + MARGIN }[alignX];
  const lines = wrap(text, (line) => setLine(font, size, line).width < room).map((line) => setLine(font, size, line));
  const ascent = Math.ceil((font.ascender * size) / font.unitsPerEm);
  const height = lines.length * (ascent + lineSpacing) - lineSpacing;
  const top = y - height * { top: 0, center: 0.5, bottom: 1 }[alignY];
  const commands = lines.flatMap(({ placed, width }, at): PathCommand[] => {
    const [start, baseline] = [
      x - width * { left: 0, center: 0.5, right: 1 }[alignX],
      top + ascent + at * (ascent + lineSpacing),
    ];
    return placed.flatMap(({ glyph, x }) => glyph.getPath(start + x, baseline, size).commands);
  });
  const [red, green, blue, alpha] = color;
  rasterise(commands, canvas, (x, y, share) => blend(canvas, x, y, red, green, blue, alpha * share));
  return canvas;
}
