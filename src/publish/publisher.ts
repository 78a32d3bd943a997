import type { Engine } from "../engine/types.ts";
import type { Store } from "../storage/store.ts";

/** What publishing works with, for one invocation. */
export interface Publisher {
  readonly store: Store;
  readonly engine: Engine;
  now(): number;
}

/** A request that cannot be met. The message gives the cause and the remedy. */
export class PublishError extends Error {
  override readonly name = "PublishError";
}
