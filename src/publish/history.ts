import { randomHex } from "../storage/ids.ts";
import type { Pointer, Preview, ReleaseSummary, RemovedUrls } from "../storage/pointer.ts";
import { readRelease, sourcesOf } from "../storage/store.ts";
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

export function retireDropped(before: Pointer, after: Pointer, now: number): Pointer {
  const still = new Set(listed(after));
  const dropped = listed(before).filter((id) => !still.has(id));
  const recent = before.retired.filter(({ at }) => now - at < RETIRED_MS);
  return { ...after, retired: [...recent, ...dropped.map((id) => ({ id, at: now }))] };
}

function summarise(release: Release): ReleaseSummary {
  const { id, createdAt, commit } = release;
  return { id, createdAt, files: sourcesOf(release).reduce((sum, shard) => sum + shard.count, 0), commit };
}

const withoutNames = ({ removedUrls, ...summary }: ReleaseSummary): ReleaseSummary => ({
  ...summary,
  removedUrls: removedUrls && { ...removedUrls, some: [] },
});

export function withLive(pointer: Pointer, release: Release, now: number, removedUrls?: RemovedUrls): Pointer {
  const replaced = pointer.live?.id;
  // After a rollback the live release may be the oldest, and the next rollback needs it.
  const spared = pointer.releases.slice(KEPT_RELEASES - 1).filter(({ id }) => id === replaced);
  const earlier = [...pointer.releases.slice(0, KEPT_RELEASES - 1 - spared.length), ...spared];
  const releases = [{ ...summarise(release), replaced, removedUrls }, ...earlier.map(withoutNames)];
  return retireDropped(pointer, { ...pointer, live: release, releases }, now);
}

/** Takes the live release's place in the history, so that none is pushed out and a rollback stays one. */
export function withRefreshed(pointer: Pointer, release: Release, now: number): Pointer {
  const old = pointer.live?.id;
  const releases = pointer.releases.map((kept) => {
    if (kept.id === old) return { ...kept, ...summarise(release) };
    return kept.replaced === old ? { ...kept, replaced: release.id } : kept;
  });
  return retireDropped(pointer, { ...pointer, live: release, releases }, now);
}

export function withPreview(
  pointer: Pointer,
  release: Release,
  { name, branch }: Pick<Preview, "name" | "branch">,
  now: number,
): Pointer {
  const { id = randomHex(16), withheld } = pointer.previews.find((preview) => preview.name === name) ?? {};
  // A branch may lack what the live one has hidden, however lately it was pushed.
  const origin = branch ? { branch, withheld } : { madeOver: pointer.live?.id };
  const others = pointer.previews.filter((preview) => preview.name !== name);
  const previews = [{ name, id, ...origin, release: summarise(release) }, ...others].slice(0, KEPT_PREVIEWS);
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

/** The id of the release that one took the place of. Format 1 did not record it, so there it is the one before. */
export function predecessorOf({ releases }: Pick<Pointer, "releases">, id: string | undefined): string | undefined {
  const at = releases.findIndex((release) => release.id === id);
  return releases[at]?.replaced ?? releases[at + 1]?.id;
}

/** Makes a kept release live: the one named, or else the one that the live one replaced. */
export async function rollBack({ store }: Publisher, id?: string): Promise<ReleaseSummary> {
  const { releases, live } = await store.pointer.read(store.bucket);
  const wanted = id ?? predecessorOf({ releases }, live?.id);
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
