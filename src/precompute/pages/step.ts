import { statsText } from "../../assets/css/used-classes.ts";
import { newestCopyDate } from "../../assets/remote/store.ts";
import { listFiles } from "../../routing/prerender.ts";
import { ignoreStorageError } from "../../storage/bucket.ts";
import { blobId } from "../../storage/ids.ts";
import { bytesOfText } from "../../support/bytes.ts";
import type { TaskContext } from "../task.ts";
import { Batch } from "./batch.ts";
import type { KnownIndex } from "./index-cache.ts";
import type { PageIndex, Table, TableHead } from "./index-format.ts";
import { Inventory, type Item } from "./inventory.ts";
import { MOST_LISTED } from "./limits.ts";
import { addMostRead, listReports } from "./most-read.ts";
import { PagePacks } from "./packs.ts";
import { isAffected } from "./record.ts";
import { changesSince, isSameTree, shardsOf, tableId } from "./validity.ts";

const HOUR = 3_600_000;
/** These bound the renders for the clock's sake to 360 an hour, and those for remote files' to 3,600. */
const CLOCK_MS_PER_PAGE = 10_000;
const REMOTE_MS_PER_PAGE = 1000;
const PAGES_THAT_FOLLOW_AT_ONCE = 200;

/** Pages that show remote files or a running clock are rendered again if they are older than this instant. */
async function refreshBefore({ context, now }: TaskContext, { changing }: TableHead): Promise<number> {
  if (!changing) return -Infinity;
  const byClock = now() - Math.max(HOUR, changing.count * CLOCK_MS_PER_PAGE);
  const pause = Math.max(0, changing.count - PAGES_THAT_FOLLOW_AT_ONCE) * REMOTE_MS_PER_PAGE;
  return Math.max(byClock, Math.min(await newestCopyDate(context.storage), pause > 0 ? now() - pause : Infinity));
}

/** A new table's inventory. Everything is due, but keeps its old copy, in case its bytes turn out the same. */
async function newInventory({ edition, context, release }: TaskContext, previous: Table | undefined) {
  const { blobs } = context.storage;
  const [listing, old, changes] = await Promise.all([
    edition.start(context).then((renderer) => listFiles(renderer, MOST_LISTED)),
    previous && Inventory.read(blobs, previous.inventory).catch(ignoreStorageError),
    previous && changesSince(blobs, previous.tree, release.tree),
  ]);
  const listed = new Set(listing.files.map((file) => edition.basePath + file));
  const olderItems = [...(old?.items.values() ?? [])];
  const mostRead = olderItems.filter(({ path, reads }) => reads && path.startsWith(`${edition.basePath}/`));
  const edited = olderItems.filter(
    ({ path, files }) =>
      listed.has(path) && files !== "all" && changes !== "many" && changes && isAffected(files, changes),
  );
  const paths = new Set([...[...listed].slice(0, 1), ...edited.map(({ path }) => path), ...listed]);
  for (const { path } of mostRead) paths.add(path);
  const pages = [...paths].map((path): Item => {
    const { copy, reads } = old?.items.get(path) ?? {};
    return { path, isDue: true, copy, reads: listed.has(path) ? undefined : reads };
  });
  // Later pages of lists and assets are found again by rendering. Until then they only hold on to their copies.
  const spares = olderItems
    .filter(({ path, copy }) => copy && !paths.has(path))
    .map((item): Item => (item.asset && !item.error ? item : { path: item.path, copy: item.copy, isSpare: true }));
  return { inventory: new Inventory([...pages, ...spares]), isCut: listing.isCut };
}

async function openInventory(work: TaskContext, index: PageIndex, table: Table | undefined) {
  const { blobs } = work.context.storage;
  if (!table) return newInventory(work, index.tables[0]);
  const [inventory, changes] = await Promise.all([
    Inventory.read(blobs, table.inventory),
    changesSince(blobs, table.tree, work.release.tree),
  ]);
  inventory.invalidate(changes, work.at);
  return { inventory, isCut: table.isCut };
}

/** What to render, most urgent first. */
function queueOf(inventory: Inventory, staleBefore: number): Item[] {
  const items = [...inventory.pages, ...inventory.linkedAssets()];
  return [
    ...items.filter(({ isDue }) => isDue),
    ...items.filter(({ isDue, changingSince = Infinity }) => !isDue && changingSince < staleBefore),
  ];
}

function timesOf(inventory: Inventory): Pick<TableHead, "expiresAt" | "changing"> {
  const { pages } = inventory;
  const least = (instants: number[]) => instants.reduce((a, b) => Math.min(a, b));
  const expiries = pages.flatMap(({ expiresAt }) => expiresAt ?? []);
  const changing = [...pages, ...inventory.linkedAssets()].flatMap(({ changingSince }) => changingSince ?? []);
  return {
    expiresAt: expiries.length > 0 ? least(expiries) : undefined,
    changing: changing.length > 0 ? { count: changing.length, oldest: least(changing) } : undefined,
  };
}

/** Makes these the index's tables, and deletes the packs that none of them uses. */
async function commit(work: TaskContext, known: KnownIndex, packs: PagePacks, tables: readonly Table[]) {
  const { store, pageIndex, pointer, now } = work;
  await packs.flush();
  const index = { sequence: pointer.sequence, tables, packs: packs.sizes(tables.flatMap((table) => table.packs)) };
  if (!(await pageIndex.replace(store.bucket, known, index))) {
    await packs.discard();
    return false;
  }
  await packs.deleteAllBut(index.packs);
  if (tables.every(({ isDone }) => isDone)) await packs.sweep(index.packs, now());
  return true;
}

/** One step towards a stored copy of every public page of an edition. True if nothing was left to do. */
export async function storePages(work: TaskContext): Promise<boolean> {
  const { store, pageIndex, pointer, release, edition, at, now } = work;
  const known = await pageIndex.read(store.bucket);
  const { index } = known;
  if (index.sequence > pointer.sequence) return false;
  const packs = new PagePacks(store.bucket, index.packs, now());
  if (edition.isPrivate) {
    if (index.tables.length > 0) await commit(work, known, packs, []);
    return index.tables.length === 0;
  }

  const id = tableId(release, at);
  const wanted = [tableId(release, now()), tableId(release, edition.endsAt), id];
  const table = index.tables.find((table) => table.id === id);
  const others = index.tables.filter((other) => other !== table && wanted.includes(other.id));
  const [staleBefore, reports] = await Promise.all([
    table ? refreshBefore(work, table) : -Infinity,
    table?.isCut && at <= now() ? listReports(store.bucket) : [],
  ]);
  const isSettled =
    table?.isDone &&
    isSameTree(table.tree, release.tree) &&
    (table.expiresAt ?? Infinity) > at &&
    (table.changing?.oldest ?? Infinity) >= staleBefore;
  if (isSettled && reports.length === 0 && index.tables.length === others.length + 1) return true;

  const { inventory, isCut } = await openInventory(work, index, table);
  await addMostRead(store.bucket, inventory, reports);
  const batch = new Batch(work, inventory, packs, staleBefore);
  let queue = queueOf(inventory, staleBefore);
  // Rendering finds more to do: a list's later pages, and images.
  while (queue.length > 0 && !batch.isFull) {
    await batch.run(queue);
    queue = queueOf(inventory, staleBefore);
  }
  const isRendered = queue.length === 0;
  if (isRendered) inventory.dropUnused();
  const stored = table?.inventory ?? [];
  const emptied = isRendered && others.length === 0 ? await packs.compact(inventory, stored) : new Set<string>();
  const chunks = inventory.write(
    packs,
    stored.filter(({ ref }) => !emptied.has(ref[0])),
  );
  const next: Table = {
    id,
    tree: shardsOf(release.tree),
    ...inventory.rows(),
    ...timesOf(inventory),
    inventory: chunks,
    packs: [...packs.usage(inventory, chunks).keys()],
    isDone: isRendered && emptied.size === 0,
    isCut: isCut || batch.isCut,
    statsId: isRendered && inventory.classes.size > 0 ? blobId(bytesOfText(statsText(inventory.classes))) : undefined,
  };
  if (await commit(work, known, packs, [next, ...others])) await store.bucket.delete(reports);
  return false;
}
