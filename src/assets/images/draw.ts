import type { Storage } from "../../storage/types.ts";
import { PREFIX } from "../derived.ts";
import type { ImageProcessor, Toolchain } from "../toolchain.ts";
import { applyStep } from "./pixels.ts";
import { type Encoding, type ImagePlan, isNative, NATIVE_ORDER, type NativeStep, type PixelStep } from "./plan.ts";
import { type Bitmap, decodePng, encodePng } from "./png.ts";

/** Filtering holds a few copies of the pixels, at four bytes each, in an isolate of 128 MB. */
export const MOST_FILTERED_PIXELS = 5_000_000;

const PNG: Encoding = { format: "png", quality: 100, lossless: true };
/** Between two stages of a photograph, where a PNG would be more than the Images binding takes. */
const FINE_JPEG: Encoding = { format: "jpeg", quality: 98, lossless: false };

type Reader<Source> = (source: Source) => Promise<Uint8Array>;

export interface Sources<Source> {
  readonly read: Reader<Source>;
  /** Undefined if that is not known before it is read. */
  lengthOf(source: Source): number | undefined;
}

const USUAL_SOURCE_BYTES = 2 << 20;

/** The source is held twice: by Deckle, and on its way to the processor. */
function bytesHeld<Source>({ source, steps }: ImagePlan<Source>, { lengthOf }: Sources<Source>): number {
  return 2 * (lengthOf(source) ?? USUAL_SOURCE_BYTES) + (steps.every(isNative) ? 0 : 8 * MOST_FILTERED_PIXELS);
}

/** Draws an image once, for all releases. */
export async function storedImage<Source>(
  storage: Storage,
  { images, memory }: Toolchain,
  key: string,
  plan: ImagePlan<Source>,
  sources: Sources<Source>,
): Promise<Uint8Array> {
  const name = `${PREFIX}/image/${key}`;
  const stored = await storage.derived.get(name);
  if (stored) return stored;
  const bytes = await memory.whenFree(bytesHeld(plan, sources), () => draw(images, plan, sources.read));
  await storage.derived.put(name, bytes);
  return bytes;
}

async function draw<Source>(
  processor: ImageProcessor,
  plan: ImagePlan<Source>,
  read: Reader<Source>,
): Promise<Uint8Array> {
  let image: Uint8Array | Bitmap = await read(plan.source);
  const stage: NativeStep[] = [];
  const flush = (encoding: Encoding) =>
    image instanceof Uint8Array
      ? processor.process(image, stage.splice(0), encoding)
      : (processor.pixels?.encode(image, stage.splice(0), encoding) ??
        processor.process(encodePng(image), stage.splice(0), encoding));
  const decoded = () => processor.pixels?.decode(image, stage.splice(0)) ?? flush(PNG).then(decodePng);
  const filtered = async (bitmap: Bitmap, step: PixelStep<Source>): Promise<Bitmap> => {
    if ("image" in step)
      return applyStep(bitmap, step, decodePng(await draw(processor, { ...step.image, encoding: PNG }, read)));
    if (step.op !== "text") return applyStep(bitmap, step);
    const font = step.font === undefined ? undefined : await read(step.font);
    return (await import("./text.ts")).drawText(step, bitmap, font);
  };
  for (const step of plan.steps) {
    if (isNative(step)) {
      const last = stage.at(-1);
      if (last && NATIVE_ORDER[last.op] >= NATIVE_ORDER[step.op]) {
        image = await flush(image instanceof Uint8Array && image[0] === 0xff ? FINE_JPEG : PNG);
      }
      stage.push(step);
    } else {
      const bitmap: Bitmap = image instanceof Uint8Array || stage.length > 0 ? await decoded() : image;
      image = await filtered(bitmap, step);
    }
  }
  return flush(plan.encoding);
}
