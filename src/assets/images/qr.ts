import type { Needs } from "../../passes/needs.ts";
import { SiteError } from "../../support/error.ts";
import { PREFIX } from "../derived.ts";
import { blankBitmap, encodePng } from "./png.ts";

const LEVELS = new Map<string, "L" | "M" | "Q" | "H">([
  ["low", "L"],
  ["medium", "M"],
  ["quartile", "Q"],
  ["high", "H"],
]);
const QUIET_MODULES = 4;
const LARGEST_SCALE = 32;

/** A PNG of the text's QR code, with `scale` pixels to a module. */
export function drawQr(needs: Needs, text: string, level: string, scale: number): Uint8Array {
  const ecc = LEVELS.get(level);
  if (text === "") throw new SiteError("cannot encode an empty text");
  if (!ecc) throw new SiteError(`the level must be low, medium, quartile or high, not "${level}"`);
  if (scale < 2 || scale > LARGEST_SCALE) throw new SiteError(`the scale must be from 2 to ${LARGEST_SCALE}`);
  const { encode } = needs.require({ key: `${PREFIX}/uqr`, load: () => import("uqr"), weigh: () => 0 });
  const { size, data: modules } = encode(text, { ecc, border: QUIET_MODULES });
  const side = size * scale;
  const bitmap = blankBitmap({ width: side, height: side });
  bitmap.data.fill(255);
  for (let y = 0; y < side; y++) {
    const row = modules[Math.floor(y / scale)] ?? [];
    for (let x = 0; x < side; x++) {
      if (row[Math.floor(x / scale)]) bitmap.data.fill(0, 4 * (y * side + x), 4 * (y * side + x) + 3);
    }
  }
  return encodePng(bitmap);
}
