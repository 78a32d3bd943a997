import type { ImagesBinding, ImageTransform, ReadableStream as WorkerStream } from "@cloudflare/workers-types";
import { withoutExif } from "../assets/images/exif-segment.ts";
import type { Encoding, NativeStep } from "../assets/images/plan.ts";
import type { ImageProcessor } from "../assets/toolchain.ts";
import { markPassing, SiteError } from "../support/error.ts";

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

/** https://developers.cloudflare.com/images/pricing/ */
const QUOTA_SPENT = /\b942[23]\b/;

function explain(cause: unknown): SiteError {
  const message = cause instanceof Error ? cause.message : String(cause);
  if (!QUOTA_SPENT.test(message)) {
    const remedy = "save it as a JPEG, PNG, GIF or WebP of under 20 MB";
    return new SiteError(`Cloudflare Images cannot process the image (${message}); ${remedy}`, undefined, { cause });
  }
  const problem = "the account has used its 5,000 free image transformations for this month";
  return markPassing(new SiteError(`${problem}; wait for the next, or turn on Images Paid`, undefined, { cause }));
}

export function bindingProcessor(images: ImagesBinding | undefined): ImageProcessor {
  async function process(bytes: Uint8Array, steps: readonly NativeStep[], encoding: Encoding): Promise<Uint8Array> {
    if (!images) throw new SiteError("processing images needs the IMAGES binding; add [images] to wrangler.toml");
    const { format, lossless, background } = encoding;
    // The binding turns a photograph as its EXIF says, which Hugo does only when a template asks.
    const source = ReadableStream.from(withoutExif(bytes)) as unknown as WorkerStream<Uint8Array>;
    const image = steps.reduce((image, step) => image.transform(transformFor(step)), images.input(source));
    // The binding writes no TIFF or BMP. Browsers read a PNG under any name.
    const type = format === "tiff" || format === "bmp" ? "image/png" : (`image/${format}` as const);
    // With a quality, a PNG may be cut down to a palette.
    const quality = type === "image/png" ? undefined : lossless ? 100 : encoding.quality;
    try {
      const result = await image.output({ format: type, quality, background });
      return new Uint8Array(await result.response().arrayBuffer());
    } catch (cause) {
      throw explain(cause);
    }
  }
  return { process };
}
