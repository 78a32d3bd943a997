import { Buffer } from "node:buffer";
import { sniff } from "../assets/remote/sniff.ts";
import type { ImageProcessor } from "../assets/toolchain.ts";
import { SiteError } from "../support/error.ts";
import { WriteError } from "./error.ts";

/** The most that the Images binding takes. */
export const MOST_MEDIA_BYTES = 20 << 20;

export interface MediaFile {
  readonly suffix: string;
  readonly bytes: Uint8Array;
}

/** No format that can hold a script is among these. A file's own name and type are never trusted. */
const RECORDINGS: readonly [suffix: string, start: RegExp][] = [
  ["heic", /^.{4}ftyp(hei[cx]|mif1)/s],
  ["m4a", /^.{4}ftypM4[AB]/s],
  ["mov", /^.{4}ftypqt/s],
  ["mp4", /^.{4}ftyp/s],
  ["mp3", /^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/],
  ["aac", /^\xff[\xf1\xf9]/],
  ["ogg", /^OggS/],
  ["flac", /^fLaC/],
  ["wav", /^RIFF.{4}WAVE/s],
  ["webm", /^.E\xdf\xa3/s],
];

/** An EXIF segment with one field, so that the photo still stands upright. */
function orientationSegment(orientation: number): Buffer {
  return Buffer.from(
    `ffe10022457869660000 4d4d002a00000008 0001 011200030000000100 0${orientation}0000 00000000`.replaceAll(" ", ""),
    "hex",
  );
}

/** Keeps what drawing needs: JFIF, the colour profile, Adobe's marker and the picture. What follows its end goes too. */
function cleanJpeg(bytes: Buffer, orientation: number): Buffer {
  const parts = [
    bytes.subarray(0, 2),
    ...(orientation > 1 && orientation <= 8 ? [orientationSegment(orientation)] : []),
  ];
  for (let at = 2; at + 2 <= bytes.length; ) {
    const marker = bytes[at + 1] ?? 0;
    if (bytes[at] !== 0xff) throw new RangeError("a segment has no marker");
    if (marker === 0xd9) break;
    let end = marker === 0xff ? at + 1 : at + 2 + bytes.readUInt16BE(at + 2);
    // A scan goes on to the next marker that is not an escaped byte or a restart.
    const isInScan = (byte = 1) => byte === 0 || (byte >= 0xd0 && byte <= 0xd7);
    while (marker === 0xda && end < bytes.length && (bytes[end] !== 0xff || isInScan(bytes[end + 1]))) end++;
    const isMetadata = marker > 0xe0 && marker !== 0xee && bytes.toString("latin1", at + 4, at + 15) !== "ICC_PROFILE";
    if (!isMetadata) parts.push(bytes.subarray(at, end));
    at = end;
  }
  return Buffer.concat([...parts, Buffer.from([0xff, 0xd9])]);
}

function cleanPng(bytes: Buffer): Buffer {
  const parts = [bytes.subarray(0, 8)];
  for (let at = 8, type = ""; type !== "IEND"; ) {
    const end = at + 12 + bytes.readUInt32BE(at);
    type = bytes.toString("latin1", at + 4, at + 8);
    if (!/^(eXIf|tEXt|zTXt|iTXt)$/.test(type)) parts.push(bytes.subarray(at, end));
    at = end;
  }
  return Buffer.concat(parts);
}

function cleanWebp(bytes: Buffer): Buffer {
  const parts = [bytes.subarray(0, 12)];
  for (let at = 12; at + 8 <= bytes.length; ) {
    const end = at + 8 + 2 * Math.ceil(bytes.readUInt32LE(at + 4) / 2);
    if (!/^(EXIF|XMP )$/.test(bytes.toString("latin1", at, at + 4))) parts.push(bytes.subarray(at, end));
    at = end;
  }
  const clean = Buffer.concat(parts);
  clean.writeUInt32LE(clean.length - 8, 4);
  // These flags of the extended header say that the two chunks are there.
  if (clean.toString("latin1", 12, 16) === "VP8X") clean[20] = (clean[20] ?? 0) & ~0b1100;
  return clean;
}

/** A phone writes where a clip was made as text, in ISO 6709. Overwriting it moves nothing that the file points to. */
function blankPlaces(bytes: Buffer): Buffer {
  const places = /[+-]\d\d\.\d+[+-]\d{3}\.\d+|(?<=GPS(?:Lat|Long)itude[=">]{1,2})[^<"]+/g;
  for (const { 0: place, index } of bytes.toString("latin1").matchAll(places))
    bytes.write(place.replace(/\d/g, "0"), index, "latin1");
  return bytes;
}

/** An upload as it may be published: of a known kind, and without the place where it was made. */
export async function cleanMedia(given: Uint8Array, images: ImageProcessor): Promise<MediaFile> {
  if (given.length > MOST_MEDIA_BYTES)
    throw new WriteError(`a file may have ${MOST_MEDIA_BYTES >> 20} MiB at most`, 413);
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  const suffix = sniff(bytes) ?? RECORDINGS.find(([, start]) => start.test(bytes.toString("latin1", 0, 16)))?.[0];
  if (!suffix || suffix === "pdf" || suffix === "woff2") {
    throw new WriteError(
      "this is not a photo, a recording or a video. SVG and HTML are refused, since they can run scripts",
      415,
    );
  }
  try {
    if (suffix === "heic" || suffix === "avif") {
      return await cleanMedia(
        await images.process(bytes, [], { format: "jpeg", quality: 88, lossless: false }),
        images,
      );
    }
    if (suffix === "jpg") {
      const { imageSize } = await import("image-size");
      return { suffix, bytes: cleanJpeg(bytes, imageSize(bytes).orientation ?? 1) };
    }
    const clean = { png: cleanPng, webp: cleanWebp }[suffix] ?? blankPlaces;
    return { suffix, bytes: clean(bytes) };
  } catch (cause) {
    if (!(cause instanceof SiteError || cause instanceof RangeError || cause instanceof TypeError)) throw cause;
    throw new WriteError(
      `this ${suffix.toUpperCase()} file cannot be read, so its location cannot be removed. Save it as a JPEG`,
      415,
    );
  }
}
