import { Float, GoObject } from "../../values/value.ts";
import { placeholderBody, wantStoredFact } from "../body.ts";
import type { Resource } from "../resource.ts";
import { type Bitmap, decodePng } from "./png.ts";
import { formatColor } from "./spec.ts";

const MOST_COLORS = 6;
/** A colour that covers less of the image than this is not a dominant one. */
const LEAST_SHARE = 0.01;

export class Color extends GoObject {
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

/** The mean colour of each eighth of the colour cube that the image uses, most used first. */
function commonest({ data }: Bitmap): number[][] {
  const pixels = Array.from({ length: data.length / 4 }, (_, at) => [...data.subarray(4 * at, 4 * at + 4)]);
  const opaque = pixels.filter((pixel) => pixel[3]);
  const mean = (group: number[][], channel: number) =>
    Math.round(group.reduce((sum, pixel) => sum + (pixel[channel] ?? 0), 0) / group.length);
  return [...Map.groupBy(opaque, ([red = 0, green = 0, blue = 0]) => `${red >> 7}${green >> 7}${blue >> 7}`).values()]
    .filter((group) => group.length > LEAST_SHARE * opaque.length)
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_COLORS)
    .map((group) => [0, 1, 2].map((channel) => mean(group, channel)));
}

export function dominantColors(image: Resource): Color[] {
  const { body } = image.Fit("96x96 png").spec;
  const colors =
    body === placeholderBody
      ? undefined
      : wantStoredFact(image.host, `colors/${body.key}`, async (storage) =>
          commonest(decodePng((await body.make(storage)).bytes)),
        );
  return (colors ?? [[0, 0, 0]]).map((channels) => new Color(channels));
}
