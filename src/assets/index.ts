export type { Asset, AssetHost, Sources } from "./host.ts";
export { minifyOutput } from "./minify/index.ts";
export { type PageResource, pageResource, withMetadata } from "./page-resources.ts";
export { type AssetRecord, type AssetScope, carryOver, findAsset, materialise, storeAssets } from "./published.ts";
export { type CopyDates, refreshRemotes, watchCopies } from "./remote/store.ts";
export { Resource } from "./resource.ts";
export { type ResourceLike, Resources } from "./resources.ts";
export type { Toolchain } from "./toolchain.ts";
