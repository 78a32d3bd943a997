import { setTimeout as sleep } from "node:timers/promises";
import type { ImagesBinding, ImageTransform, ReadableStream as WorkerStream } from "@cloudflare/workers-types";
import type { build } from "esbuild";
import type { Encoding, NativeStep } from "../assets/images/plan.ts";
import { type ImageProcessor, loadSass, type Toolchain } from "../assets/toolchain.ts";
import { SiteError } from "../support/error.ts";

export function workerToolchain(images: ImagesBinding | undefined): Toolchain {
  return {
    sass: loadSass,
    esbuild: async () => ({ build: buildAlone }),
    images: bindingProcessor(images),
  };
}

/** A request that is cancelled never gives up its turn, so a turn also ends by itself. */
const LONGEST_TURN_MS = 60_000;
let turnEndsAt = 0;

/**
 * Starts esbuild for one build, and stops it after. Left running, it would hold its memory, and would call
 * one request's plugins in the name of another, whose storage workerd does not let it reach.
 */
const buildAlone: typeof build = async (options) => {
  const [esbuild, { default: wasmModule }] = await Promise.all([
    import("esbuild-wasm/esm/browser.js"),
    import("esbuild-wasm/esbuild.wasm"),
  ]);
  while (Date.now() < turnEndsAt) await sleep(20);
  turnEndsAt = Date.now() + LONGEST_TURN_MS;
  try {
    await esbuild.stop();
    await esbuild.initialize({ wasmModule, worker: false });
    return await esbuild.build(options);
  } finally {
    await esbuild.stop();
    turnEndsAt = 0;
  }
};

function transformFor(step: NativeStep): ImageTransform {
  switch (step.op) {
    case "resize":
      return { width: step.width, height: step.height, fit: "squeeze" };
    case "cover":
      return { width: step.width, height: step.height, fit: "cover", gravity: step.gravity };
    case "rotate":
      return { rotate: step.degrees };
    case "mirror":
      return { flip: "h" };
    case "blur":
      return { blur: Math.min(250, Math.max(1, 2 * step.sigma)) };
    case "sharpen":
      return { sharpen: Math.min(10, step.sigma) };
  }
}

/** The binding turns a photograph as its EXIF says, which Hugo does only when a template asks. */
function withoutExif(bytes: Uint8Array): Uint8Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [startOfImage, exif, startOfScan] = [0xffd8, 0xffe1, 0xffda];
  if (bytes.length < 2 || view.getUint16(0) !== startOfImage) return [bytes];
  const parts = [bytes.subarray(0, 2)];
  let at = 2;
  while (at + 4 <= bytes.length && bytes[at] === 0xff && view.getUint16(at) !== startOfScan) {
    const end = at + 2 + view.getUint16(at + 2);
    if (view.getUint16(at) !== exif) parts.push(bytes.subarray(at, end));
    at = end;
  }
  return [...parts, bytes.subarray(at)];
}

function bindingProcessor(images: ImagesBinding | undefined): ImageProcessor {
  const process = async (bytes: Uint8Array, steps: readonly NativeStep[], encoding: Encoding): Promise<Uint8Array> => {
    if (!images) throw new SiteError("processing images needs the IMAGES binding; add [images] to wrangler.toml");
    const { format, quality, lossless, background } = encoding;
    const source = new Blob(
      withoutExif(bytes) as Uint8Array<ArrayBuffer>[],
    ).stream() as unknown as WorkerStream<Uint8Array>;
    const image = steps.reduce((image, step) => image.transform(transformFor(step)), images.input(source));
    try {
      // The binding writes no TIFF or BMP, and no GIF when it is local. Browsers read a PNG under any name.
      const type = format === "tiff" || format === "bmp" ? "image/png" : (`image/${format}` as const);
      const result = await image.output({ format: type, quality: lossless ? 100 : quality, background });
      return new Uint8Array(await result.response().arrayBuffer());
    } catch (error) {
      if (format !== "gif") throw error;
      return process(bytes, steps, { ...encoding, format: "png" });
    }
  };
  return { process };
}
