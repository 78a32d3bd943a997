import { MOST_PIXELS, oversizeOf } from "../assets/images/header.ts";
import type { Mounts } from "../config/mounts.ts";
import type { Tree } from "../storage/types.ts";
import type { Compilation } from "./compilation.ts";

/** Each costs a call to storage, of which an invocation has a limited number. */
const MOST_SHARDS = 16;
const MOST_IMAGES = 48;
const RASTER = /\.(jpe?g|png|gif|webp|tiff?|bmp|avif)$/i;

/** The sizes of new images that a template can reach but not process, by their paths. Large files are looked at first. */
export async function findOversized({ request }: Compilation, mounts: Mounts): Promise<Map<string, string>> {
  const { storage, tree, previous } = request;
  const filesOnlyIn = async (one: Tree, other: Tree) => {
    const shared = new Set(other.map(({ id }) => id));
    const shards = one.filter(({ id }) => !shared.has(id)).slice(0, MOST_SHARDS);
    return (await Promise.all(shards.map((shard) => storage.blobs.readShard(shard)))).flat();
  };
  const old = previous?.tree ?? [];
  const [files, replaced] = await Promise.all([filesOnlyIn(tree, old), filesOnlyIn(old, tree)]);
  const idsBefore = new Map(replaced.map(({ path, id }) => [path, id]));
  const images = files
    .filter(({ path, id }) => RASTER.test(path) && idsBefore.get(path) !== id)
    .filter(({ path }) => mounts.locate(path).some(({ component }) => component !== "static"))
    .sort((a, b) => b.ref[2] - a.ref[2])
    .slice(0, MOST_IMAGES);
  const sizes = await Promise.all(images.map((image) => oversizeOf(storage, image)));
  return new Map(images.flatMap(({ path }, at) => (sizes[at] ? [[path, sizes[at]]] : [])));
}

export const describeOversized = (size: string): string =>
  `${size} is over the limit of ${MOST_PIXELS / 1e6} megapixels, so a page that resizes this image will fail; save it smaller`;
