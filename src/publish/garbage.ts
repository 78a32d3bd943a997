import type { Bucket } from "../storage/bucket.ts";
import { PACKS, packReader, STORED_PAGES } from "../storage/packs.ts";
import type { Pointer } from "../storage/pointer.ts";
import { deleteResults } from "../storage/results.ts";
import { objectsOfShard } from "../storage/shards.ts";
import { RELEASES, readRelease } from "../storage/store.ts";
import type { BlobRef, Tree } from "../storage/types.ts";
import { keptReleases } from "./history.ts";
import { deleteTickets, isAbandoned, listTickets, readPending, type Ticket } from "./pending.ts";
import type { Publisher } from "./publisher.ts";

const SHARDS_AT_ONCE = 64;
const RELEASES_IN_A_STEP = 50;
const KV_DELETES_IN_A_STEP = 200;

interface Survey {
  readonly kept: Set<string>;
  readonly unfinished: Ticket[];
  readonly abandoned: Ticket[];
  readonly dead: string[];
}

/** `stored` must be listed first: a publish writes its pending publish before its release, and removes it last. */
async function survey(bucket: Bucket, pointer: Pointer, stored: string[], now: number): Promise<Survey> {
  const tickets = await listTickets(bucket);
  const unfinished = tickets.filter((ticket) => !isAbandoned(ticket, now));
  const kept = keptReleases(pointer, now);
  for (const { base } of unfinished) if (stored.includes(base)) kept.add(base);
  const dead = stored.filter((id) => !kept.has(id) && !unfinished.some((ticket) => ticket.id === id));
  return { kept, unfinished, dead, abandoned: tickets.filter((ticket) => isAbandoned(ticket, now)) };
}

/** Every object in use, or undefined if a record went while it was being read. */
async function mark(bucket: Bucket, { kept, unfinished }: Survey): Promise<Set<string> | undefined> {
  const used = new Set<string>();
  const shards = new Map<string, BlobRef>();
  const keep = (tree: Tree, objects: readonly string[]): void => {
    for (const { ref } of tree) shards.set(ref.join(), ref);
    for (const object of objects) used.add(object);
  };
  for (const id of kept) {
    const release = await readRelease(bucket, id);
    if (!release) return undefined;
    keep([...release.tree, ...(release.sources ?? [])], release.objects);
  }
  // Later steps add only objects under the pending publish's own id.
  for (const ticket of unfinished.filter(({ step }) => step === 0)) {
    const pending = await readPending(bucket, ticket);
    if (!pending) return undefined;
    keep(pending.tree, pending.compiled?.objects ?? []);
  }
  const { read } = packReader(bucket);
  const refs = [...shards.values()];
  for (let start = 0; start < refs.length; start += SHARDS_AT_ONCE) {
    const some = refs.slice(start, start + SHARDS_AT_ONCE);
    await Promise.all(some.map(async (ref) => keep([], [ref[0], ...objectsOfShard(await read(ref))])));
  }
  return used;
}

/**
 * One step of garbage collection. Idle, it costs one read and two listings.
 *
 * It takes no lock. If the pointer stood still while the pending publishes were listed, any later release comes from a listed
 * pending publish, or builds on a kept release, or lies in packs that were not yet there to be listed.
 */
export async function collectGarbage({ store, now }: Publisher): Promise<{ done: boolean }> {
  const { bucket } = store;
  const pointer = await store.pointer.read(bucket);
  const stored = (await bucket.list(RELEASES)).map((key) => key.slice(RELEASES.length));
  const glance = await survey(bucket, pointer, stored, now());
  if (glance.dead.length + glance.abandoned.length === 0) return { done: true };

  const packs = await bucket.list(PACKS);
  const found = await survey(bucket, pointer, stored, now());
  if ((await store.pointer.read(bucket)).sequence !== pointer.sequence) return { done: false };
  const used = await mark(bucket, found);
  if (!used) return { done: false };
  const writing = new Set(found.unfinished.map(({ id }) => id));
  const isGarbage = (object: string): boolean =>
    !used.has(object) && !object.startsWith(STORED_PAGES) && !writing.has(object.split("/")[0] ?? "");
  await bucket.delete(packs.filter((key) => isGarbage(key.slice(PACKS.length))));

  // Records go last, so that a step that is cut short is taken up again.
  const budget = { kvDeletes: KV_DELETES_IN_A_STEP };
  const cleared: string[] = [];
  for (const id of found.dead.slice(0, RELEASES_IN_A_STEP)) {
    if (await deleteResults(store, id, budget)) cleared.push(RELEASES + id);
  }
  await bucket.delete(cleared);
  await deleteTickets(bucket, found.abandoned);
  return { done: cleared.length === found.dead.length };
}
