import { Float, GoObject } from "../../go/values/value.ts";
import type { Storage } from "../../storage/types.ts";
import { getOrMake } from "../../support/memo.ts";
import { placeholderBody, wantStoredFact } from "../body.ts";
import type { Resource } from "../resource.ts";
import { decodeJpeg } from "./jpeg.ts";
import { type Bitmap, decodePng } from "./png.ts";
import { sizeOf } from "./process.ts";
import { formatColor } from "./spec.ts";

const MOST_COLORS = 6;
/** A colour that covers less of the image than this is not a dominant one. */
const LEAST_SHARE = 0.01;
const SAMPLES_ACROSS = 224;
/** A larger image is measured from a thumbnail, for want of memory, and its colours may be a shade off Hugo's. */
const MOST_DECODED_PIXELS = 2_500_000;

class Color extends GoObject {
  readonly #channels: readonly number[];

  constructor(channels: readonly number[]) {
    super();
    this.#channels = channels;
  }

  get typeName(): string {
    return "images.Color";
  }

  override primitive(): string {
    return this.String();
  }

  String(): string {
    return formatColor(this.#channels);
  }

  ColorHex(): string {
    return this.String();
  }

  /** Relative luminance, as WCAG defines it. */
  Luminance(): Float {
    const [red = 0, green = 0, blue = 0] = this.#channels
      .map((channel) => channel / 255)
      .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
    return new Float(0.2126 * red + 0.7152 * green + 0.0722 * blue);
  }
}

/** The mean colour of each eighth of the colour cube that the image uses, most used first, on Hugo's grid of pixels. */
function commonest({ width, height, data }: Bitmap): number[][] {
  const step = (length: number) => Math.max(1, Math.floor(length / SAMPLES_ACROSS));
  const eighths = new Map<number, { count: number; red: number; green: number; blue: number }>();
  let opaque = 0;
  for (let x = 0; x < width; x += step(width)) {
    for (let y = 0; y < height; y += step(height)) {
      const at = 4 * (y * width + x);
      if (!data[at + 3]) continue;
      const [red, green, blue] = [data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0];
      const key = (red >> 7) * 4 + (green >> 7) * 2 + (blue >> 7);
      const sum = getOrMake(eighths, key, () => ({ count: 0, red: 0, green: 0, blue: 0 }));
      sum.count++;
      sum.red += red;
      sum.green += green;
      sum.blue += blue;
      opaque++;
    }
  }
  return [...eighths.values()]
    .filter(({ count }) => count > LEAST_SHARE * opaque)
    .sort((a, b) => b.count - a.count)
    .slice(0, MOST_COLORS)
    .map(({ count, red, green, blue }) => [red, green, blue].map((sum) => Math.round(sum / count)));
}

export function dominantColors(image: Resource): Color[] {
  const { width, height } = sizeOf(image, "Colors");
  const isSmall = width * height <= MOST_DECODED_PIXELS;
  const { body } = image.Fit(isSmall ? `${width}x${height} png` : `${SAMPLES_ACROSS}x${SAMPLES_ACROSS} png`).spec;
  const pixels = async (storage: Storage) =>
    (isSmall && (await decodeJpeg((await image.spec.body.make(storage)).bytes))) ||
    decodePng((await body.make(storage)).bytes);
  const colors =
    body === placeholderBody
      ? undefined
      : wantStoredFact(image.host, `colors/${body.key}`, async (storage) => commonest(await pixels(storage)));
  return (colors ?? [[0, 0, 0]]).map((channels) => new Color(channels));
}
