import type { FileEntry, Storage } from "../../storage/types.ts";
import { SiteError } from "../../support/error.ts";
import { type Body, placeholderBody, wantFact } from "../body.ts";
import type { AssetHost } from "../host.ts";
import type { Size } from "./plan.ts";

export interface Header extends Size {
  /** As EXIF numbers them, from 1 to 8. */
  readonly orientation: number;
}

/** The most that the Images binding takes. */
export const MOST_PIXELS = 100_000_000;

export const isOversized = ({ width, height }: Size): boolean => width * height > MOST_PIXELS;

/** Enough for the metadata that comes before the size in nearly every JPEG. */
const HEAD_BYTES = 96 * 1024;

/** Tries `read` on the start of a file, and on the whole of it only if that gives nothing. */
async function fromHead<T>(
  storage: Storage,
  body: Body,
  read: (bytes: Uint8Array) => Promise<T | undefined>,
): Promise<T | undefined> {
  if (body.recipe?.kind === "file" && body.recipe.file.ref[2] > HEAD_BYTES) {
    const [object, offset] = body.recipe.file.ref;
    const found = await read(await storage.blobs.read([object, offset, HEAD_BYTES]));
    if (found) return found;
  }
  return read((await body.make(storage)).bytes);
}

const sizeLibrary = { key: "image-size", load: () => import("image-size"), weigh: () => 0 };

const readHeader = async (bytes: Uint8Array) => headerOf(bytes, await sizeLibrary.load());

function headerOf(bytes: Uint8Array, { imageSize }: typeof import("image-size")): Header | undefined {
  try {
    const { width, height, orientation = 1 } = imageSize(bytes);
    return width > 0 && height > 0 ? { width, height, orientation } : undefined;
  } catch {
    return undefined;
  }
}

/** An image's size, as "17000x17000", if it is too large to process. It reads only the start of the file. */
export async function oversizeOf({ blobs }: Storage, { ref: [object, offset, length] }: FileEntry) {
  const header = await readHeader(await blobs.read([object, offset, Math.min(length, HEAD_BYTES)]));
  return header && isOversized(header) ? `${header.width}x${header.height}` : undefined;
}

export function wantHeader(host: AssetHost, body: Body, file: string): Header | undefined {
  if (body === placeholderBody) return undefined;
  const { made } = body;
  // Bytes that are at hand, as a QR code's are, need no further pass once the library has loaded.
  const library = made && host.needs.want(sizeLibrary);
  const header = made
    ? library && (headerOf(made.bytes, library) ?? null)
    : wantFact(host, `size/${body.key}`, async (storage) => (await fromHead(storage, body, readHeader)) ?? null);
  if (header === null) throw new SiteError("this is not an image that can be read; save it again", { file });
  return header;
}
