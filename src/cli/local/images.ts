import { Buffer } from "node:buffer";
import type { Sharp } from "sharp";
import type { Encoding, NativeStep } from "../../assets/images/plan.ts";
import type { Bitmap } from "../../assets/images/png.ts";
import type { ImageProcessor } from "../../assets/toolchain.ts";
import { SiteError } from "../../support/error.ts";

/** Hugo's defaults. sharp's take longer. */
const EFFORTS: Partial<Record<Encoding["format"], number>> = { webp: 2, avif: 0 };
/** zlib's default takes half as long again, for 3% fewer bytes. */
const PNG_LEVEL = 4;

function applyStep(image: Sharp, step: NativeStep, isAnimated: boolean): Sharp {
  switch (step.op) {
    case "resize":
      return image.resize(step.width, step.height, { fit: "fill" });
    case "cover": {
      const chosen = isAnimated ? "center" : "attention";
      return image.resize(step.width, step.height, { position: step.gravity === "auto" ? chosen : step.gravity });
    }
    case "rotate":
      return image.rotate(step.degrees);
    case "mirror":
      return image.flop();
    case "blur":
      return image.blur(Math.min(1000, Math.max(0.3, step.sigma)));
    case "sharpen":
      return image.sharpen({ sigma: Math.min(10, Math.max(0.01, step.sigma)) });
  }
}

/** Opens an image and applies the steps. `finish` gives the result. */
async function withSharp<T>(
  source: Uint8Array | Bitmap,
  steps: readonly NativeStep[],
  mayMove: boolean,
  finish: (image: Sharp) => Promise<T>,
): Promise<T> {
  const { default: sharp } = await import("sharp");
  try {
    const isEncoded = source instanceof Uint8Array;
    const animated = isEncoded && mayMove && ((await sharp(source).metadata()).pages ?? 1) > 1;
    const opened = isEncoded
      ? sharp(source, { animated, failOn: "error" })
      : sharp(source.data, { raw: { width: source.width, height: source.height, channels: 4 } });
    return await finish(steps.reduce((image, step) => applyStep(image, step, animated), opened));
  } catch (cause) {
    throw new SiteError(`cannot process the image: ${(cause as Error).message}`, undefined, { cause });
  }
}

function isOpaque({ data }: Bitmap): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return false;
  return true;
}

function encode(source: Uint8Array | Bitmap, steps: readonly NativeStep[], encoding: Encoding): Promise<Uint8Array> {
  const { format, quality, lossless, background } = encoding;
  const mayMove = (format === "gif" || format === "webp") && !steps.some(({ op }) => op === "rotate");
  return withSharp(source, steps, mayMove, (image) => {
    if (background) image.flatten({ background });
    else if (!(source instanceof Uint8Array) && isOpaque(source)) image.removeAlpha();
    // A quality would give a PNG a palette. sharp writes no BMP, and browsers read a PNG under any name.
    if (format === "png" || format === "bmp") return image.png({ compressionLevel: PNG_LEVEL }).toBuffer();
    return image.toFormat(format, { quality, lossless, effort: EFFORTS[format] }).toBuffer();
  });
}

const decode = (source: Uint8Array | Bitmap, steps: readonly NativeStep[]): Promise<Bitmap> =>
  withSharp(source, steps, false, async (image) => {
    const { data, info } = await image.toColourspace("srgb").ensureAlpha().raw().toBuffer({ resolveWithObject: true });
    return {
      width: info.width,
      height: info.height,
      data: new Uint8ClampedArray(data.buffer, data.byteOffset, data.length),
    };
  });

/** A site draws each page's card on the same picture. */
let lastDecoded: { readonly source: Uint8Array; readonly steps: string; readonly bitmap: Promise<Bitmap> } | undefined;

async function decodeOnce(source: Uint8Array | Bitmap, steps: readonly NativeStep[]): Promise<Bitmap> {
  if (!(source instanceof Uint8Array)) return decode(source, steps);
  if (lastDecoded?.steps !== JSON.stringify(steps) || Buffer.compare(lastDecoded.source, source) !== 0)
    lastDecoded = { source, steps: JSON.stringify(steps), bitmap: decode(source, steps) };
  const bitmap = await lastDecoded.bitmap;
  return { ...bitmap, data: bitmap.data.slice() };
}

export const sharpProcessor: ImageProcessor = { process: encode, pixels: { decode: decodeOnce, encode } };
