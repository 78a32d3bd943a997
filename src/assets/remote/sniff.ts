import { Buffer } from "node:buffer";

const SIGNATURES: readonly [suffix: string, start: RegExp][] = [
  ["jpg", /^\xff\xd8\xff/],
  ["png", /^\x89PNG/],
  ["gif", /^GIF8[79]a/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["avif", /^.{4}ftypavif/s],
  ["pdf", /^%PDF-/],
  ["woff2", /^wOF2/],
];

/** The usual suffix for bytes whose start gives their format away, which servers often get wrong. */
export function sniff(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 16)).toString("latin1");
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}
