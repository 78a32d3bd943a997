import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { applyDelta } from "../../src/git/delta.ts";
import { GitError } from "../../src/git/error.ts";
import { readPack } from "../../src/git/pack.ts";
import { encodePackets, readPackets } from "../../src/git/pkt-line.ts";
import { differingEntries } from "../../src/git/trees.ts";
import { scratchFolder } from "../support/folders.ts";
import { git, repository } from "../support/git.ts";

const RUNS = { seed: 3, numRuns: 150 };
const cuts = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 6 });

async function* inChunks(bytes: Uint8Array, sizes: number[]) {
  for (let start = 0, i = 0; start < bytes.length; start += sizes[i++ % sizes.length]) {
    yield bytes.subarray(start, start + sizes[i % sizes.length]);
  }
}

const idsIn = (pack: Uint8Array, sizes = [pack.length]) =>
  Array.fromAsync(readPack(inChunks(pack, sizes), { holds: () => true }), (object) => object.id);

let ids: string[];
let packs: Buffer[];

beforeAll(() => {
  const { dir, push, run } = repository(scratchFolder());
  const lines = Array.from({ length: 200 }, (_, i) => `line ${(i * 7919) % 1000}`);
  for (let i = 0; i < 6; i++) push({ "a/text": lines.fill(`edit ${i}`, i * 30, i * 30 + 2).join("\n"), empty: "" });
  ids = run("rev-list", "--objects", "--no-object-names", "HEAD").split("\n").sort();
  packs = [["--delta-base-offset"], []].map((flags) =>
    git(dir, ["pack-objects", "--revs", "--stdout", ...flags], "HEAD\n"),
  );
});

test("packets survive any cutting into chunks", async () => {
  const packets = fc.array(fc.oneof(fc.uint8Array({ maxLength: 300 }), fc.constantFrom("flush", "delimiter")));
  const property = fc.asyncProperty(packets, cuts, async (sent, sizes) => {
    const read = await Array.fromAsync(readPackets(inChunks(encodePackets(sent), sizes)));
    expect(read.map((packet) => (typeof packet === "string" ? packet : new Uint8Array(packet)))).toEqual(sent);
  });
  await fc.assert(property, RUNS);
});

test("any bytes give packets or a GitError", async () => {
  const property = fc.asyncProperty(fc.stringMatching(/^[0000-9ax-]{0,40}$/), cuts, async (text, sizes) => {
    const result = await Array.fromAsync(readPackets(inChunks(Buffer.from(text), sizes))).catch((error) => error);
    expect(Array.isArray(result) || result instanceof GitError).toBe(true);
  });
  await fc.assert(property, RUNS);
});

test("git's packs, with either kind of delta, give every object however they are cut", async () => {
  expect(packs[0].length, "the packs differ only if they hold deltas").toBeLessThan(packs[1].length);
  const property = fc.asyncProperty(fc.constantFrom(...packs), cuts, async (pack, sizes) => {
    expect((await idsIn(pack, sizes)).sort()).toEqual(ids);
  });
  await fc.assert(property, { ...RUNS, numRuns: 40 });
});

test("a pack that is cut short or has a changed byte is a GitError", async () => {
  const property = fc.asyncProperty(fc.constantFrom(...packs), fc.nat(), fc.nat(255), async (pack, place, mask) => {
    const at = place % pack.length;
    const spoilt = mask % 4 === 0 ? pack.subarray(0, at) : Uint8Array.from(pack).fill(pack[at] ^ mask, at, at + 1);
    await expect(idsIn(spoilt)).rejects.toBeInstanceOf(GitError);
  });
  await fc.assert(property, { ...RUNS, numRuns: 400 });
});

test("a delta copies, inserts, and stays within its bounds", () => {
  const base = Buffer.from("abcdef");
  const apply = (...bytes: number[]) => applyDelta(base, Uint8Array.from(bytes), 100);
  expect(Buffer.from(apply(6, 4, 0x91, 2, 3, 1, 0x21)).toString()).toBe("cde!");
  expect(apply(6, 101)).toBeUndefined();
  expect(() => apply(6, 4, 0x91, 5, 4)).toThrow("overruns");
  expect(() => apply(6, 4, 1, 0x21)).toThrow("falls short");
  expect(() => apply(5, 0)).toThrow("does not fit");
});

test("two trees differ by exactly the entries that one of them lacks", () => {
  const files = fc.dictionary(fc.stringMatching(/^[ab]{1,3}$/), fc.nat(1));
  const entry = ([name, id]) => [Buffer.from(`100644 ${name}\0`), Buffer.alloc(20, id)];
  const encode = (tree) => Buffer.concat(Object.entries(tree).sort().flatMap(entry));
  const onlyIn = (tree, other) => Object.keys(tree).filter((name) => tree[name] !== other[name]);
  const property = fc.property(files, files, (a, changes) => {
    const b = { ...a, ...changes };
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      const names = differingEntries(encode(from), encode(to)).map((side) => side.map(({ name }) => name).sort());
      expect(names).toEqual([onlyIn(from, to).sort(), onlyIn(to, from).sort()]);
    }
  });
  fc.assert(property, { ...RUNS, numRuns: 500 });
});
