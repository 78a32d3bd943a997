import type { Sharp } from "sharp";
import type { Encoding, NativeStep } from "../../assets/images/plan.ts";
import type { Bitmap } from "../../assets/images/png.ts";
import { loadSass, type Sass, type Toolchain, type Transpiler } from "../../assets/toolchain.ts";
import { SiteError } from "../../support/error.ts";
import { MemoryBudget } from "../../support/memory-budget.ts";
import { nodeNetwork } from "./network.ts";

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

function encode(source: Uint8Array | Bitmap, steps: readonly NativeStep[], encoding: Encoding): Promise<Uint8Array> {
  const { format, quality, lossless, background } = encoding;
  const mayMove = (format === "gif" || format === "webp") && !steps.some(({ op }) => op === "rotate");
  return withSharp(source, steps, mayMove, (image) => {
    if (background) image.flatten({ background });
    // A quality would give a PNG a palette. sharp writes no BMP, and browsers read a PNG under any name.
    return (
      format === "png" || format === "bmp" ? image.png() : image.toFormat(format, { quality, lossless })
    ).toBuffer();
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

/** The native builds are of the same versions as the Worker's, and are optional, since some systems have none. */
async function sass(transpiler: Transpiler): Promise<Sass> {
  const loading = transpiler === "dartsass" ? import("sass-embedded") : import("sass-embedded-classic");
  return loading.then(
    ({ compileStringAsync }) => ({ native: compileStringAsync }) as Sass,
    () => loadSass(transpiler),
  );
}

export const nodeToolchain: Toolchain = {
  memory: new MemoryBudget(1 << 30),
  sass,
  esbuild: () => import("esbuild"),
  images: { process: encode, pixels: { decode, encode } },
  network: nodeNetwork,
};
