import { MOST_PIXELS, oversizeOf } from "../assets/images/header.ts";
import type { Mounts } from "../config/mounts.ts";
import type { FileEntry, Storage } from "../storage/types.ts";

/** Each costs a call to storage, of which an invocation has a limited number. */
const MOST_IMAGES = 48;
const RASTER = /\.(jpe?g|png|gif|webp|tiff?|bmp|avif)$/i;

/** The sizes of new images that a template can reach but not process, by their paths. Large files are looked at first. */
export async function findOversized(
  storage: Storage,
  written: readonly FileEntry[],
  mounts: Mounts,
): Promise<Map<string, string>> {
  const images = written
    .filter(({ path }) => RASTER.test(path))
    .filter(({ path }) => mounts.locate(path).some(({ component }) => component !== "static"))
    .sort((a, b) => b.ref[2] - a.ref[2])
    .slice(0, MOST_IMAGES);
  const sizes = await Promise.all(images.map((image) => oversizeOf(storage, image)));
  return new Map(images.flatMap(({ path }, at) => (sizes[at] ? [[path, sizes[at]]] : [])));
}

export const describeOversized = (size: string): string =>
  `${size} is over the limit of ${MOST_PIXELS / 1e6} megapixels, so a page that resizes this image will fail; save it smaller`;
