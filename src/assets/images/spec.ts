import { SiteError } from "../../support/error.ts";
import type { Gravity, ImageFormat, NativeStep, Rgba, Size, Step } from "./plan.ts";

/** What a text such as "fill 600x400 webp q80" asks for. */
export interface ProcessSpec {
  action?: string;
  width: number;
  height: number;
  anchor?: string;
  /** Anticlockwise. */
  rotation: number;
  format?: ImageFormat;
  quality?: number;
  compression?: string;
  background?: string;
}

export const FORMATS: ReadonlyMap<string, ImageFormat> = new Map([
  ...(["jpeg", "png", "gif", "webp", "avif", "tiff", "bmp"] as const).map((format) => [format, format] as const),
  ...["jpg", "jpe", "jif", "jfif"].map((suffix) => [suffix, "jpeg"] as const),
  ["tif", "tiff"],
]);

export function parseColor(text: string): Rgba {
  const hex = text.replace(/^#/, "");
  if (!/^(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(hex)) {
    throw new SiteError(`"${text}" is not a colour; write it in hexadecimal, such as #ff0000`);
  }
  const full = (hex.length < 6 ? hex.replace(/./g, "$&$&") : hex).padEnd(8, "f");
  const channel = (at: number) => Number.parseInt(full.slice(2 * at, 2 * at + 2), 16);
  return [channel(0), channel(1), channel(2), channel(3)];
}

export const formatColor = (channels: readonly number[]): string =>
  `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;

/** Words that it does not know are passed over, as in Hugo. So are hints and resampling filters. */
export function parseSpec(text: string): ProcessSpec {
  const spec: ProcessSpec = { width: 0, height: 0, rotation: 0 };
  const refuse = (reason: string) => new SiteError(`cannot process an image with "${text}": ${reason}`);
  for (const word of text.toLowerCase().split(/\s+/)) {
    const size = /^(\d*)x(\d*)$/.exec(word);
    if (size) [spec.width, spec.height] = [Number(size[1]), Number(size[2])];
    else if (/^(?:resize|fit|fill|crop)$/.test(word)) spec.action = word;
    else if (/^(?:smart|center|(?:top|bottom)?(?:left|right)|top|bottom)$/.test(word)) spec.anchor = word;
    else if (/^loss(?:y|less)$/.test(word)) spec.compression = word;
    else if (FORMATS.has(word)) spec.format = FORMATS.get(word);
    else if (/^q-?\d+$/.test(word)) spec.quality = Number(word.slice(1));
    else if (/^r-?\d+$/.test(word)) spec.rotation = ((Number(word.slice(1)) % 360) + 360) % 360;
    else if (word.startsWith("#")) spec.background = word;
    else if (/\dx|x-?\d/.test(word)) throw refuse("a size is in whole pixels, such as 600x400 or 600x");
  }
  const { action, width, height, quality = 1 } = spec;
  if (quality < 1 || quality > 100) throw refuse("quality ranges from 1 to 100");
  if (action === "resize" && !width && !height) throw refuse("give a width or a height, such as 600x");
  if (action && action !== "resize" && !(width && height)) throw refuse("give a width and a height, such as 600x400");
  if (!action && (width || height)) throw refuse("a size needs one of resize, fit, fill and crop");
  return spec;
}

export function sizeAfter(size: Size, steps: readonly Step<unknown>[]): Size {
  return steps.reduce<Size>(({ width, height }, step) => {
    if ("width" in step) return { width: step.width, height: step.height };
    return step.op === "rotate" && step.degrees !== 180 ? { width: height, height: width } : { width, height };
  }, size);
}

export function rotationSteps(anticlockwise: number, { width, height }: Size): Step<never>[] {
  const degrees = 360 - anticlockwise;
  if (degrees === 360) return [];
  if (degrees === 90 || degrees === 180 || degrees === 270) return [{ op: "rotate", degrees }];
  const sine = Math.abs(Math.sin((degrees * Math.PI) / 180));
  const cosine = Math.abs(Math.cos((degrees * Math.PI) / 180));
  // Hugo measures between the centres of the corner pixels, and leaves a margin for the soft edge.
  const extent = (along: number, across: number) => Math.floor((along - 1) * cosine + (across - 1) * sine + 3);
  return [{ op: "tilt", degrees: anticlockwise, width: extent(width, height), height: extent(height, width) }];
}

/** The steps for a spec's action, on an image of this size. */
export function actionSteps(spec: ProcessSpec, from: Size, defaultAnchor: string): NativeStep[] {
  const { width, height, anchor = defaultAnchor } = spec;
  const scaled = (length: number, factor: number) => Math.max(1, Math.round(length * factor));
  const gravity = (sides: RegExp) => (anchor === "smart" ? "auto" : (sides.exec(anchor)?.[0] ?? "center")) as Gravity;
  const [across, down] = [gravity(/left|right/), gravity(/top|bottom/)];
  const isTooWide = from.width * height > from.height * width;
  const byWidth = { op: "resize", width, height: scaled(width, from.height / from.width) } as const;
  const byHeight = { op: "resize", width: scaled(height, from.width / from.height), height } as const;
  switch (spec.action) {
    case "resize":
      if (width && height) return [{ op: "resize", width, height }];
      return [width ? byWidth : byHeight];
    case "fit":
      if (from.width <= width && from.height <= height) return [];
      return [isTooWide ? byWidth : byHeight];
    case "fill":
      return [{ op: "cover", width, height, gravity: isTooWide ? across : down }];
    case "crop": {
      // Covering a size that is smaller one way only cuts without scaling.
      const steps: NativeStep[] = [];
      if (width < from.width) steps.push({ op: "cover", width, height: from.height, gravity: across });
      if (height < from.height) steps.push({ op: "cover", width: Math.min(width, from.width), height, gravity: down });
      return steps;
    }
    default:
      return [];
  }
}
