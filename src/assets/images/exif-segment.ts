const [START_OF_IMAGE, APP1, START_OF_SCAN] = [0xffd8, 0xffe1, 0xffda];

/** The parts of a JPEG that are left without its EXIF and XMP. Any other format is given whole. */
export function withoutExif(bytes: Uint8Array): Uint8Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 2 || view.getUint16(0) !== START_OF_IMAGE) return [bytes];
  const parts = [bytes.subarray(0, 2)];
  let at = 2;
  while (at + 4 <= bytes.length && bytes[at] === 0xff && view.getUint16(at) !== START_OF_SCAN) {
    const end = at + 2 + view.getUint16(at + 2);
    if (view.getUint16(at) !== APP1) parts.push(bytes.subarray(at, end));
    at = end;
  }
  return [...parts, bytes.subarray(at)];
}
