import { randomHex } from "../storage/ids.ts";
import type { Pointer, Preview, ReleaseSummary } from "../storage/pointer.ts";
import { readRelease } from "../storage/store.ts";
import type { Release } from "../storage/types.ts";
import { PublishError, type Publisher } from "./publisher.ts";

export const KEPT_RELEASES = 20;
const KEPT_PREVIEWS = 20;
/** Longer than an isolate may go on with an old pointer. */
const RETIRED_MS = 30_000;

const listed = (pointer: Pointer): string[] => [
  ...pointer.releases.map((release) => release.id),
  ...pointer.previews.map((preview) => preview.release.id),
];

/** The releases that someone may be reading, or may roll back to. */
export function keptReleases(pointer: Pointer, now: number): Set<string> {
  const retired = pointer.retired.filter(({ at }) => now - at < RETIRED_MS);
  return new Set([...listed(pointer), ...retired.map(({ id }) => id)]);
}

function retireDropped(before: Pointer, after: Pointer, now: number): Pointer {
  const still = new Set(listed(after));
  const dropped = listed(before).filter((id) => !still.has(id));
  const recent = before.retired.filter(({ at }) => now - at < RETIRED_MS);
  return { ...after, retired: [...recent, ...dropped.map((id) => ({ id, at: now }))] };
}

function summarise({ id, createdAt, tree, commit }: Release): ReleaseSummary {
  return { id, createdAt, files: tree.reduce((sum, shard) => sum + shard.count, 0), commit };
}

export function withLive(pointer: Pointer, release: Release, now: number): Pointer {
  const releases = [summarise(release), ...pointer.releases].slice(0, KEPT_RELEASES);
  return retireDropped(pointer, { ...pointer, live: release, releases }, now);
}

/** Takes the live release's place in the history, so that none is pushed out and a rollback stays one. */
export function withRefreshed(pointer: Pointer, release: Release, now: number): Pointer {
  const releases = pointer.releases.map((kept) => (kept.id === pointer.live?.id ? summarise(release) : kept));
  return retireDropped(pointer, { ...pointer, live: release, releases }, now);
}

export function withPreview(
  pointer: Pointer,
  release: Release,
  { name, branch }: Pick<Preview, "name" | "branch">,
  now: number,
): Pointer {
  const id = pointer.previews.find((preview) => preview.name === name)?.id ?? randomHex(16);
  const others = pointer.previews.filter((preview) => preview.name !== name);
  const previews = [{ name, id, branch, release: summarise(release) }, ...others].slice(0, KEPT_PREVIEWS);
  return retireDropped(pointer, { ...pointer, previews }, now);
}

/** Forgets branches that the remote no longer has, and ends their previews. */
export function withoutBranches(pointer: Pointer, gone: ReadonlySet<string | undefined>, now: number): Pointer {
  const previews = pointer.previews.filter(({ branch }) => !gone.has(branch));
  const deployed = pointer.deployed.filter(({ branch }) => !gone.has(branch));
  return retireDropped(pointer, { ...pointer, previews, deployed }, now);
}

export interface ListedRelease extends ReleaseSummary {
  readonly live: boolean;
}

export async function listReleases({ store }: Publisher): Promise<ListedRelease[]> {
  const { releases, live } = await store.pointer.read(store.bucket);
  return releases.map((release) => ({ ...release, live: release.id === live?.id }));
}

/** Makes a kept release live: the one named, or else the one before the live one. */
export async function rollBack({ store }: Publisher, id?: string): Promise<ReleaseSummary> {
  const { releases, live } = await store.pointer.read(store.bucket);
  const wanted = id ?? releases[releases.findIndex((release) => release.id === live?.id) + 1]?.id;
  if (!wanted) throw new PublishError("There is no earlier release to go back to");
  const unknown = new PublishError(`No release ${wanted} is kept. Run "deckle releases" to see those that are`);
  const isKept = (pointer: Pick<Pointer, "releases">): boolean => pointer.releases.some(({ id }) => id === wanted);
  const release = isKept({ releases }) && (await readRelease(store.bucket, wanted));
  if (!release) throw unknown;
  await store.pointer.move(store.bucket, (pointer) => {
    if (!isKept(pointer)) throw unknown;
    return pointer.live?.id === wanted ? undefined : { ...pointer, live: release };
  });
  return summarise(release);
}
