import { toText } from "../go/values/cast.ts";
import { bytesOfText } from "../support/bytes.ts";
import { namespace } from "./namespace.ts";

function fnv32a(bytes: Uint8Array): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193) >>> 0, 0x811c9dc5);
}

// XXH64, from its specification. xxhash-wasm runs in a Worker, but must be awaited before its first use, which would
// cost a page that hashes one short string a second pass.
const prime1 = 0x9e3779b185ebca87n;
const prime2 = 0xc2b2ae3d27d4eb4fn;
const prime3 = 0x165667b19e3779f9n;
const prime4 = 0x85ebca77c2b2ae63n;
const prime5 = 0x27d4eb2f165667c5n;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap((wrap(value) << bits) | (wrap(value) >> (64n - bits)));
const round = (lane: bigint, input: bigint): bigint => wrap(rotate(lane + input * prime2, 31n) * prime1);

function mixStripes(view: DataView, end: number): bigint {
  let lanes = [prime1 + prime2, prime2, 0n, -prime1];
  for (let at = 0; at < end; at += 32)
    lanes = lanes.map((lane, index) => round(lane, view.getBigUint64(at + 8 * index, true)));
  const [a = 0n, b = 0n, c = 0n, d = 0n] = lanes;
  const sum = rotate(a, 1n) + rotate(b, 7n) + rotate(c, 12n) + rotate(d, 18n);
  return lanes.reduce((hash, lane) => wrap((hash ^ round(0n, lane)) * prime1 + prime4), sum);
}

function xxHash(bytes: Uint8Array): bigint {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let at = length - (length % 32);
  let hash = (at > 0 ? mixStripes(view, at) : prime5) + BigInt(length);
  for (; at + 8 <= length; at += 8) hash = rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * prime1 + prime4;
  for (; at + 4 <= length; at += 4)
    hash = rotate(hash ^ (BigInt(view.getUint32(at, true)) * prime1), 23n) * prime2 + prime3;
  for (; at < length; at++) hash = rotate(hash ^ (BigInt(view.getUint8(at)) * prime5), 11n) * prime1;
  hash = wrap(hash);
  hash = wrap((hash ^ (hash >> 33n)) * prime2);
  hash = wrap((hash ^ (hash >> 29n)) * prime3);
  return hash ^ (hash >> 32n);
}

/** The hash in the name that Hugo gives a file made from a text and its settings, so that its URL stays the same. */
export function settingsHash(text: string, settings: Readonly<Record<string, string | number>>): string {
  const ofWords = (...words: bigint[]) => xxHash(new Uint8Array(BigUint64Array.from(words).buffer));
  const of = (value: string | number) =>
    typeof value === "string" ? xxHash(bytesOfText(value)) : ofWords(BigInt(value));
  const fields = Object.entries(settings).reduce(
    (hash, [name, value]) => ofWords(hash ^ ofWords(of(name), of(value))),
    of(""),
  );
  return ofWords(ofWords(0n, of(text)), fields).toString(16);
}

export const hashFunctions = namespace("hash", {
  "FNV32a crypto.FNV32a": (_, text) => fnv32a(bytesOfText(toText(text))),
  "XxHash xxhash": (_, text) =>
    xxHash(bytesOfText(toText(text)))
      .toString(16)
      .padStart(16, "0"),
});
