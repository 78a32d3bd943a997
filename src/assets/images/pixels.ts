import type { PixelStep, Rgba, Size } from "./plan.ts";
import { type Bitmap, blankBitmap } from "./png.ts";
import { luma, RECOLORS, type Tone } from "./tones.ts";

const CLEAR: Tone = [0, 0, 0, 0];

const toTone = (color: Rgba): Tone => [color[0] / 255, color[1] / 255, color[2] / 255, color[3] / 255];

/** Whatever lies outside the bitmap is clear. */
function toneAt({ width, height, data }: Bitmap, x: number, y: number): Tone {
  if (x < 0 || y < 0 || x >= width || y >= height) return CLEAR;
  const at = 4 * (y * width + x);
  return toTone([data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0, data[at + 3] ?? 0]);
}

/** Paints row by row. Given a bitmap in place of a size, it paints over that. */
function paint(canvas: Size | Bitmap, toneFor: (x: number, y: number) => Tone): Bitmap {
  const bitmap = "data" in canvas ? canvas : blankBitmap(canvas);
  for (let y = 0, at = 0; y < bitmap.height; y++) {
    for (let x = 0; x < bitmap.width; x++) for (const value of toneFor(x, y)) bitmap.data[at++] = 255 * value;
  }
  return bitmap;
}

function over(top: Tone, under: Tone): Tone {
  const shown = under[3] * (1 - top[3]);
  const alpha = top[3] + shown;
  const blend = (channel: 0 | 1 | 2) => (top[channel] * top[3] + under[channel] * shown) / alpha;
  return alpha ? [blend(0), blend(1), blend(2), alpha] : CLEAR;
}

/** Floyd and Steinberg's error diffusion. */
function dither(image: Bitmap, palette: readonly Tone[], strength: number): Bitmap {
  let errors = new Float32Array(3 * (image.width + 2));
  let below = errors.slice();
  return paint(image, (x, y) => {
    if (x === 0) [errors, below] = [below, errors.fill(0)];
    const tone = toneAt(image, x, y);
    const wanted = [0, 1, 2].map((channel) => (tone[channel] ?? 0) + (errors[3 * x + 3 + channel] ?? 0));
    const misses = (color: Tone) => wanted.map((value, channel) => value - (color[channel] ?? 0));
    const nearest = palette.reduce((a, b) => (Math.hypot(...misses(a)) <= Math.hypot(...misses(b)) ? a : b));
    for (const [channel, miss] of misses(nearest).entries()) {
      const spread = (row: Float32Array, column: number, sixteenths: number) => {
        row[3 * column + channel] = (row[3 * column + channel] ?? 0) + (miss * strength * sixteenths) / 16;
      };
      spread(errors, x + 2, 7);
      spread(below, x, 3);
      spread(below, x + 1, 5);
      spread(below, x + 2, 1);
    }
    return [nearest[0], nearest[1], nearest[2], tone[3]];
  });
}

function tilt(image: Bitmap, size: Size, degrees: number): Bitmap {
  const [sine, cosine] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return paint(size, (x, y) => {
    const [right, down] = [x + 0.5 - size.width / 2, y + 0.5 - size.height / 2];
    const fromX = right * cosine - down * sine + image.width / 2;
    const fromY = right * sine + down * cosine + image.height / 2;
    return toneAt(image, Math.floor(fromX), Math.floor(fromY));
  });
}

/** Lays a colour over one pixel, in place. The channels are from 0 to 255. */
export function blend(image: Bitmap, x: number, y: number, red: number, green: number, blue: number, alpha: number) {
  const { data } = image;
  const at = 4 * (y * image.width + x);
  const shown = (data[at + 3] as number) * (1 - alpha / 255);
  const both = alpha + shown;
  data[at] = (red * alpha + (data[at] as number) * shown) / both;
  data[at + 1] = (green * alpha + (data[at + 1] as number) * shown) / both;
  data[at + 2] = (blue * alpha + (data[at + 2] as number) * shown) / both;
  data[at + 3] = both;
}

function layOver(image: Bitmap, layer: Bitmap, left: number, top: number): Bitmap {
  const channel = (at: number) => layer.data[at] as number;
  for (let y = Math.max(0, top); y < Math.min(image.height, top + layer.height); y++) {
    for (let x = Math.max(0, left); x < Math.min(image.width, left + layer.width); x++) {
      const at = 4 * ((y - top) * layer.width + x - left);
      if (channel(at + 3) > 0) blend(image, x, y, channel(at), channel(at + 1), channel(at + 2), channel(at + 3));
    }
  }
  return image;
}

/** May paint over `image`. `other` is the step's own image, if it has one. */
export function applyStep(image: Bitmap, step: Exclude<PixelStep<unknown>, { op: "text" }>, other = image): Bitmap {
  const { width, height } = image;
  switch (step.op) {
    case "color": {
      const recolor = RECOLORS[step.filter](...step.amounts);
      return paint(image, (x, y) => recolor(toneAt(image, x, y)));
    }
    case "pixelate": {
      const middle = (at: number, end: number) => Math.min(end - 1, at - (at % step.cell) + (step.cell >> 1));
      return paint({ width, height }, (x, y) => toneAt(image, middle(x, width), middle(y, height)));
    }
    case "dither":
      return dither(image, step.palette.map(toTone), step.strength);
    case "tilt":
      return tilt(image, step, step.degrees);
    case "pad":
      return paint(step, (x, y) => over(toneAt(image, x - step.left, y - step.top), toTone(step.color)));
    case "overlay":
      return layOver(image, other, step.left, step.top);
    case "mask":
      return paint(image, (x, y) => {
        const [red, green, blue, alpha] = toneAt(image, x, y);
        const mask = toneAt(other, Math.floor((x * other.width) / width), Math.floor((y * other.height) / height));
        return [red, green, blue, alpha * luma(mask) * mask[3]];
      });
  }
}
