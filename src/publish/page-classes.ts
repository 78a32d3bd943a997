import { STATS_FILE } from "../assets/css/used-classes.ts";
import type { IndexCache } from "../precompute/pages/index-cache.ts";
import { Inventory } from "../precompute/pages/inventory.ts";
import { isSameTree, tableId } from "../precompute/pages/validity.ts";
import { editionSpan } from "../render/edition-span.ts";
import { digest, manifestOf } from "../render/manifest.ts";
import { packReader } from "../storage/packs.ts";
import { encodeRecord, readRecord, type Versioned } from "../storage/records.ts";
import type { Publisher } from "./publisher.ts";
import { refreshLive } from "./refresh.ts";

const KEY = "pages/v1/classes.json";
/** A template may make up a new class at each render, and each refresh renders every page again. */
const PAUSE_MS = 3_600_000;

/** What came of compiling the live release with other classes. */
interface Attempt extends Versioned {
  /** A hash of classes that changed nothing, and of the files that they were tried with. */
  readonly tried?: string;
  /** When a result last went live, and a hash of its files and its edition. */
  readonly refreshed?: { readonly at: number; readonly edition: string } | undefined;
}

/**
 * One bounded step: once the stored pages are complete, compiles the live release again with their classes, if they
 * change one of its stylesheets. True if nothing more can be done now.
 */
export async function followClasses(publisher: Publisher, pageIndex: IndexCache): Promise<boolean> {
  const { store, engine, now } = publisher;
  const { live } = await store.pointer.read(store.bucket);
  const manifest = live && manifestOf(live);
  if (!live || !manifest?.stylesId || engine.open(live, { now: now(), audience: "public" }).isPrivate) return true;
  const { index } = await pageIndex.read(store.bucket);
  const table = index.tables.find(({ id }) => id === tableId(live, now()));
  if (!table?.isDone || !isSameTree(table.tree, live.tree)) return false;
  if (!table.statsId) return true;
  if (manifest.added.some(({ path, id }) => path === STATS_FILE && id === table.statsId)) return true;

  const tried = digest(manifest.sourcesId, table.statsId);
  const edition = digest(table.tree, editionSpan(manifest, now()).endsAt);
  const last = await readRecord<Attempt>(store.bucket, KEY);
  const refreshed = last?.refreshed;
  if (last?.tried === tried || (refreshed?.edition === edition && now() - refreshed.at < PAUSE_MS)) return true;

  const { classes } = await Inventory.read(packReader(store.bucket), table.inventory);
  const state = await refreshLive(publisher, live, { refresh: digest(live.id, tried), classes: [...classes].sort() });
  if (state === "waiting" || state === "working") return state === "waiting";
  const next = state === "published" ? { refreshed: { at: now(), edition } } : { tried, refreshed };
  await store.bucket.put(KEY, encodeRecord<Attempt>({ version: 1, ...next }));
  return state === "dropped";
}
