import { Float, GoObject } from "../../go/values/value.ts";
import type { Storage } from "../../storage/types.ts";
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

/** The pixels on the grid that Hugo looks at. */
function* samples({ width, height, data }: Bitmap): Iterable<Uint8ClampedArray> {
  const step = (length: number) => Math.max(1, Math.floor(length / SAMPLES_ACROSS));
  for (let x = 0; x < width; x += step(width)) {
    for (let y = 0; y < height; y += step(height)) yield data.subarray(4 * (y * width + x), 4 * (y * width + x + 1));
  }
}

/** The mean colour of each eighth of the colour cube that the image uses, most used first. */
function commonest(bitmap: Bitmap): number[][] {
  const opaque = [...samples(bitmap)].filter((pixel) => pixel[3]);
  const mean = (group: Uint8ClampedArray[], channel: number) =>
    Math.round(group.reduce((sum, pixel) => sum + (pixel[channel] ?? 0), 0) / group.length);
  return [...Map.groupBy(opaque, ([red = 0, green = 0, blue = 0]) => `${red >> 7}${green >> 7}${blue >> 7}`).values()]
    .filter((group) => group.length > LEAST_SHARE * opaque.length)
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_COLORS)
    .map((group) => [0, 1, 2].map((channel) => mean(group, channel)));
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
