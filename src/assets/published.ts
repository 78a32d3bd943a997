import type { FileEntry, Storage } from "../storage/types.ts";
import type { Lru } from "../support/lru.ts";
import { lengthOf, readRecipe } from "./body.ts";
import { getJson, keyOf, PREFIX, putJson } from "./derived.ts";
import type { Asset, StoredRecipe } from "./host.ts";
import { storedImage } from "./images/draw.ts";
import type { Toolchain } from "./toolchain.ts";

/** Whose assets these are. */
export interface AssetScope {
  /** Begins with a release's id. */
  readonly edition: string;
  /** "public", or the name of a view that may show private pages. One audience never finds another's assets. */
  readonly audience: string;
  /** What this isolate has stored, or found stored. */
  readonly stored: Lru<true>;
}

/** Workers allow six open connections. */
const WRITES_AT_ONCE = 6;

/** What begins with a release's id is collected with that release. */
function recordKey({ edition, audience }: AssetScope, path: string, immutable: boolean): string {
  return `${immutable ? "" : `${edition}/`}${PREFIX}/published/${keyOf(audience, path)}`;
}

/** Makes the assets findable from every isolate. */
export async function storeAssets(storage: Storage, scope: AssetScope, assets: Iterable<Asset>): Promise<void> {
  const queue = new Map([...assets].map((asset) => [recordKey(scope, asset.path, asset.immutable), asset])).entries();
  const work = async () => {
    for (const [key, asset] of queue) {
      const json = JSON.stringify(asset);
      if (scope.stored.get(key + json)) continue;
      if (JSON.stringify(await getJson(storage, key)) !== json) await putJson(storage, key, asset);
      scope.stored.set(key + json, true, key.length + json.length);
    }
  };
  await Promise.all(Array.from({ length: WRITES_AT_ONCE }, work));
}

/** Only what a template has published can be found. `path` is as in `Asset`. */
export async function findAsset(storage: Storage, scope: AssetScope, path: string): Promise<Asset | undefined> {
  const mayBeImmutable = /[._][0-9a-f]{16}/.test(path);
  const [own, shared] = await Promise.all([
    getJson<Asset>(storage, recordKey(scope, path, false)),
    mayBeImmutable ? getJson<Asset>(storage, recordKey(scope, path, true)) : undefined,
  ]);
  return own ?? shared;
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
