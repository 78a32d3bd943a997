import type { Engine } from "../../src/engine/types.ts";
import { compareTrees, shardFiles } from "../../src/publish/changes.ts";
import { parseTicket, type Ticket } from "../../src/publish/pending.ts";
import { type Change, encodeBatch } from "../../src/publish/protocol.ts";
import type { Publisher } from "../../src/publish/publisher.ts";
import { beginUpload, finishUpload, listShards, uploadBatch } from "../../src/publish/upload.ts";
import { kvStore, r2Bucket } from "../../src/storage/backends/cloudflare.ts";
import { blobId } from "../../src/storage/ids.ts";
import { PointerCache } from "../../src/storage/pointer.ts";
import { byPath, treeId } from "../../src/storage/shards.ts";
import { openStorage, readRelease } from "../../src/storage/store.ts";
import type { BlobRef, Release } from "../../src/storage/types.ts";
import { SiteError } from "../../src/support/error.ts";

// This is no stub of vitest's, which another file in the same process could undo.
Object.assign(globalThis, { FixedLengthStream: TransformStream.bind(null, {}, {}, {}) });

export type Site = Record<string, string>;

/** Takes two steps, keeps the tree's id in a pack, and refuses a site that has a file named `broken`. */
const engine = {
  async compile({ tree, progress, storage, writer }) {
    if (progress)
      return {
        done: true,
        site: progress,
        objects: [],
        warnings: [],
        hidden: [],
        losses: { urls: [], withdrawnFiles: [] },
      };
    const files = (await Promise.all(tree.map(storage.blobs.readShard))).flat();
    if (files.some(({ path }) => path === "broken")) throw new SiteError("mend it", { file: "broken", line: 3 });
    const ref = writer.add(Buffer.from(treeId(tree)));
    return { done: false, progress: ref, objects: [ref[0]], share: 0.5 };
  },
  open: () => ({ hiddenPages: async () => [] }),
} as unknown as Engine;

/** Runs a storage operation, or does something else in its place. */
export type Around = (name: string, operation: () => unknown) => unknown;

function fakeR2(
  objects: Map<string, { bytes: Uint8Array; etag: string }>,
  run: (...args: Parameters<Around>) => never,
) {
  return {
    get: (key, { range, onlyIf } = {}) =>
      run(`get ${key}`, () => {
        const object = objects.get(key);
        if (!object || object.etag === onlyIf?.etagDoesNotMatch) return object ? { etag: object.etag } : null;
        const bytes = new Uint8Array(object.bytes.subarray(range?.offset, range && range.offset + range.length));
        return {
          etag: object.etag,
          arrayBuffer: async () => bytes.buffer,
          get body() {
            return new Blob([bytes]).stream();
          },
        };
      }),
    async put(key, value, { onlyIf } = {}) {
      const bytes = value instanceof Uint8Array ? value : await new Response(value).bytes();
      return run(`put ${key}`, () => {
        if (onlyIf && objects.get(key)?.etag !== onlyIf.etagMatches) return null;
        return objects.set(key, { bytes, etag: crypto.randomUUID() }).get(key);
      });
    },
    list: ({ prefix, cursor = "" }) =>
      run(`list ${prefix}`, () => {
        const keys = [...objects.keys()].filter((key) => key.startsWith(prefix) && key > cursor).sort();
        return { objects: keys.slice(0, 25).map((key) => ({ key })), cursor: keys.length > 25 ? keys[24] : undefined };
      }),
    delete: (keys) => run(`delete ${keys}`, () => keys.map((key) => objects.delete(key))),
  };
}

/** R2, KV and a clock, in memory. KV caches what it first answered for a key, misses included. */
export function createWorld(from?: { objects: Map<string, never>; values: Map<string, never>; time: number }) {
  const world = {
    objects: new Map<string, { bytes: Uint8Array; etag: string }>(from?.objects),
    values: new Map<string, Uint8Array>(from?.values),
    time: from?.time ?? Date.UTC(2030, 0),
    log: [] as string[],
    keys: (prefix: string) => [...world.objects.keys()].filter((key) => key.startsWith(prefix)),
    /** A new isolate. */
    publisher(around: Around = (_, operation) => operation()): Publisher {
      const run = (async (name, operation) => {
        world.log.push(name);
        return around(name, operation);
      }) as never;
      const kv = {
        get: (key) => run(`kv-get ${key}`, () => stale.get(key) ?? (stale.has(key) ? null : remember(key))),
        put: (key, bytes) => run(`kv-put ${key}`, () => void world.values.set(key, bytes)),
        delete: (key) => run(`kv-delete ${key}`, () => void world.values.delete(key)),
      };
      const now = () => world.time;
      const bucket = r2Bucket(fakeR2(world.objects, run), async () => {});
      return { store: { bucket, kv: kvStore(kv), pointer: new PointerCache(now) }, engine, now };
    },
  };
  const stale = new Map<string, ArrayBuffer | null>();
  const remember = (key: string) => {
    const bytes = world.values.get(key);
    return stale.set(key, bytes ? new Uint8Array(bytes).buffer : null).get(key);
  };
  return world;
}

export type World = ReturnType<typeof createWorld>;

/** Sends the files, and gives a function that finishes the publish. */
export async function upload(publisher: Publisher, site: Site, preview?: string, baseUrl?: string, force?: boolean) {
  const files = Object.entries(site).map(([path, text]) => ({ path, id: blobId(Buffer.from(text)) }));
  const shards = shardFiles(files.sort(byPath));
  const begun = await beginUpload(publisher, { preview, baseUrl, force, files: files.length });
  let ticket = parseTicket(begun.ticket) as Ticket;
  const list = (stale: { id: string }[]) =>
    listShards(
      publisher,
      ticket,
      stale.map(({ id }) => id),
    );
  const { copied, missing, removed } = await compareTrees(shards, begun.tree, list);
  const changes = [
    ...copied.map(({ file, from }) => ({ kind: "copy", path: file.path, from: from.path })),
    ...missing.map((file) => ({ kind: "add", ...file, size: Buffer.byteLength(site[file.path]) })),
    ...removed.map((path) => ({ kind: "remove", path })),
  ] as Change[];
  const body = encodeBatch(
    changes,
    missing.map(({ path }) => Buffer.from(site[path])),
  );
  if (changes.length > 0) ticket = parseTicket((await uploadBatch(publisher, ticket, body)).ticket) as Ticket;
  return async () => {
    for (;;) {
      const answer = await finishUpload(publisher, ticket, treeId(shards));
      if (answer.done) return { ...answer, changes };
      ticket = parseTicket(answer.ticket) as Ticket;
    }
  };
}

export const publish = async (...args: Parameters<typeof upload>) => (await upload(...args))();

/** Every file of a release, checked against its id, as is what the engine stored. */
export async function contentsOf({ store }: Publisher, release: Release | undefined) {
  if (!release) return undefined;
  const { blobs } = openStorage(store);
  const stored = Buffer.from(await blobs.read(release.site as BlobRef)).toString();
  if (stored !== treeId(release.tree)) throw new Error("the release mixes two trees");
  const files = (await Promise.all(release.tree.map(blobs.readShard))).flat();
  const read = files.map(async ({ path, id, ref }) => {
    const bytes = await blobs.read(ref);
    if (blobId(bytes) !== id) throw new Error(`${path} has the wrong bytes`);
    return [path, Buffer.from(bytes).toString("latin1")];
  });
  return Object.fromEntries(await Promise.all(read)) as Site;
}

/** What a new isolate would serve. */
export async function served(world: World, preview?: string) {
  const publisher = world.publisher();
  const { live, previews } = await publisher.store.pointer.read(publisher.store.bucket);
  const id = preview ? previews.find(({ name }) => name === preview)?.release.id : live?.id;
  return id ? contentsOf(publisher, preview ? await readRelease(publisher.store.bucket, id) : live) : undefined;
}

export const posts = (count: number, mark = ""): Site =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`content/post-${i}.md`, `post ${i}${mark}`]));

export const writesIn = (log: string[]) => log.filter((name) => /^(kv-)?(put|delete)/.test(name));
