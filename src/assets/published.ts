import type { Files } from "../passes/needs.ts";
import type { FileEntry, Storage } from "../storage/types.ts";
import type { Lru } from "../support/lru.ts";
import { lengthOf, readRecipe } from "./body.ts";
import { getJson, keyOf, PREFIX, putJson } from "./derived.ts";
import type { Asset, StoredRecipe } from "./host.ts";
import { storedImage } from "./images/draw.ts";
import { mapSources } from "./images/plan.ts";
import type { Toolchain } from "./toolchain.ts";

/** A page of one site, by its logical path. */
export type PagePlace = readonly [site: number, path: string];

/** An asset, and for one that outlasts its edition, a page that links it. */
export interface AssetRecord extends Asset {
  readonly linkedBy?: PagePlace | undefined;
}

/** Whose assets these are. */
export interface AssetScope {
  /** Begins with a release's id. */
  readonly edition: string;
  /** "public", or the name of a view that may show private pages. One audience never finds another's assets. */
  readonly audience: string;
  /** What this isolate has stored, or found stored. */
  readonly stored: Lru<AssetRecord>;
  /** Whether this audience sees a page in this edition. */
  shows(page: PagePlace): boolean;
}

/** Workers allow six open connections. */
const WRITES_AT_ONCE = 6;

export const SHARED_RECORDS = `${PREFIX}/published/`;

/**
 * Whether later editions may serve an asset before any of their pages has linked it, as to a feed reader that shows an
 * old post's photo. Bytes that a template filled in never are: they may hold the text of a page that is now hidden.
 */
const outlastsEdition = ({ immutable, recipe, madeFrom }: Asset): boolean =>
  immutable && (recipe.kind !== "stored" || madeFrom !== undefined);

/** What begins with a release's id is collected with that release. */
function recordKey({ edition, audience }: AssetScope, path: string, isShared: boolean): string {
  return `${isShared ? "" : `${edition}/`}${SHARED_RECORDS}${keyOf(audience, path)}`;
}

/** Format 1 did not record the page, and shared whatever was fingerprinted. Its generated PNGs are QR codes. */
const isStillLinked = (scope: Pick<AssetScope, "shows">, record: AssetRecord): boolean =>
  record.linkedBy
    ? outlastsEdition(record) && scope.shows(record.linkedBy)
    : outlastsEdition(record) || (record.immutable && record.mediaType === "image/png");

/** Makes the assets that a page links findable from every isolate. */
export async function storeAssets(storage: Storage, scope: AssetScope, assets: Iterable<Asset>, page: PagePlace) {
  const mayShare = scope.shows(page);
  const isShared = (asset: Asset) => mayShare && outlastsEdition(asset);
  const queue = new Map([...assets].map((asset) => [recordKey(scope, asset.path, isShared(asset)), asset])).entries();
  const work = async () => {
    for (const [key, asset] of queue) {
      const json = JSON.stringify(asset);
      const serves = (record: AssetRecord | undefined): record is AssetRecord =>
        JSON.stringify({ ...record, linkedBy: undefined }) === json &&
        (!isShared(asset) || (record?.linkedBy !== undefined && scope.shows(record.linkedBy)));
      if (serves(scope.stored.get(key))) continue;
      const found = await getJson<AssetRecord>(storage, key);
      const record = serves(found) ? found : { ...asset, linkedBy: isShared(asset) ? page : undefined };
      if (record !== found) await putJson(storage, key, record);
      scope.stored.set(key, record, key.length + json.length);
    }
  };
  await Promise.all(Array.from({ length: WRITES_AT_ONCE }, work));
}

/**
 * What an earlier edition published, as this one may serve it: only while a page that linked it is shown, and the
 * files that it was made from are among `files`. Those may have moved within storage. It may throw `pending`.
 */
export function carryOver(record: AssetRecord, scope: Pick<AssetScope, "shows">, files: Pick<Files, "get">) {
  let holds = isStillLinked(scope, record) && (record.madeFrom ?? []).every((path) => files.get(path));
  const located = (source: StoredRecipe): StoredRecipe => {
    if (source.kind !== "file") return source;
    const file = files.get(source.file.path);
    holds &&= file?.id === source.file.id;
    return { kind: "file", file: file ?? source.file };
  };
  const { recipe: old, linkedBy: _, ...asset } = record;
  const recipe = old.kind === "image" ? { ...old, plan: mapSources(old.plan, located) } : located(old);
  return holds ? { ...asset, recipe } : undefined;
}

/** What this edition's pages have published at a path, and what an earlier one's did. `path` is as in `Asset`. */
export async function findAsset(storage: Storage, scope: AssetScope, path: string) {
  const mayBeImmutable = /[._][0-9a-f]{16}/.test(path);
  const [own, shared] = await Promise.all([
    getJson<Asset>(storage, recordKey(scope, path, false)),
    mayBeImmutable ? getJson<AssetRecord>(storage, recordKey(scope, path, true)) : undefined,
  ]);
  return { own, shared };
}

/** An asset's bytes, or the file to stream them from. An image is made now if it has not been before. */
export async function materialise(
  storage: Storage,
  { recipe }: Asset,
  toolchain: Toolchain,
): Promise<Uint8Array | FileEntry> {
  switch (recipe.kind) {
    case "file":
      return recipe.file;
    case "stored":
      return readRecipe(storage, recipe);
    case "image":
      return storedImage<StoredRecipe>(storage, toolchain, recipe.key, recipe.plan, {
        read: (source) => readRecipe(storage, source),
        lengthOf,
      });
  }
}
