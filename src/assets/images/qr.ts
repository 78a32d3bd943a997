import type { Needs } from "../../passes/needs.ts";
import { SiteError } from "../../support/error.ts";
import { Lru } from "../../support/lru.ts";
import { PREFIX } from "../derived.ts";
import { encodeBilevelPng } from "./png.ts";

const LEVELS = new Map<string, "L" | "M" | "Q" | "H">([
  ["low", "L"],
  ["medium", "M"],
  ["quartile", "Q"],
  ["high", "H"],
]);
const QUIET_MODULES = 4;
const LARGEST_SCALE = 32;

/** A page may show its code in several places, and be run more than once. */
const drawn = new Lru<Uint8Array>(16);

/** A PNG of the text's QR code, with `scale` pixels to a module. */
export function drawQr(needs: Needs, text: string, level: string, scale: number): Uint8Array {
  const ecc = LEVELS.get(level);
  if (text === "") throw new SiteError("cannot encode an empty text");
  if (!ecc) throw new SiteError(`the level must be low, medium, quartile or high, not "${level}"`);
  if (scale < 2 || scale > LARGEST_SCALE) throw new SiteError(`the scale must be from 2 to ${LARGEST_SCALE}`);
  const { encode } = needs.require({ key: `${PREFIX}/uqr`, load: () => import("uqr"), weigh: () => 0 });
  const key = `${level} ${scale} ${text}`;
  let png = drawn.get(key);
  if (!png) {
    png = encodeBilevelPng(encode(text, { ecc, border: QUIET_MODULES }).data, scale);
    drawn.set(key, png);
  }
  return png;
}
