import type { Size } from "./plan.ts";

/* https://developers.cloudflare.com/images/get-started/limits/ and .../images/optimization/binding/ */

const MOST_BYTES = 20_000_000;
const LONGEST_SIDE = 12_000;
/** AVIF is read only on the Enterprise plan. */
const UNREAD_FORMATS = ["tiff", "bmp", "avif"];

interface Source extends Size {
  readonly format: string;
  readonly bytes: number;
}

/** Why Cloudflare's Images binding would refuse a source that Hugo takes, if it would. */
export function bindingObjection({ format, bytes, width, height }: Source): string | undefined {
  if (UNREAD_FORMATS.includes(format)) return `it reads no ${format.toUpperCase()}`;
  if (bytes > MOST_BYTES) return `it takes ${MOST_BYTES / 1e6} MB at most, and this is ${(bytes / 1e6).toFixed(1)} MB`;
  if (Math.max(width, height) <= LONGEST_SIDE) return undefined;
  return `it takes ${LONGEST_SIDE} pixels a side at most, and this is ${width}x${height}`;
}
