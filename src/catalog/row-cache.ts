import type { Need, Needs } from "../passes/needs.ts";
import { Lru } from "../support/lru.ts";
import { WeakCache } from "../support/weak-cache.ts";
import { termUse } from "./describe.ts";
import type { TermUse } from "./entry.ts";
import { type CatalogShard, decodeRows, type Rows } from "./shard.ts";

const MOST_SHARED_TERMS = 50_000;

/**
 * Reads catalog rows, so that releases and requests which need the same ones share one copy. It keeps none alive
 * itself: the page trees that are built from them do.
 */
export class RowCache {
  readonly #rows = new WeakCache<Rows>();
  readonly #terms = new Lru<TermUse>(MOST_SHARED_TERMS);

  need(shard: CatalogShard): Need<Rows> {
    const key = keyOf(shard);
    const decode = (bytes: Uint8Array) =>
      this.#rows.get(key) ??
      this.#rows.set(
        key,
        decodeRows(bytes, shard.details, (plural, value) => this.#term(plural, value)),
      );
    return { key, load: async ({ blobs }) => this.#rows.get(key) ?? decode(await blobs.read(shard.rows.ref)) };
  }

  want(shard: CatalogShard, needs: Needs): Rows | undefined {
    return this.#rows.get(keyOf(shard)) ?? needs.want(this.need(shard));
  }

  #term(plural: string, value: string): TermUse {
    const key = `${plural}\n${value}`;
    let term = this.#terms.get(key);
    if (!term) {
      term = termUse(plural, value);
      this.#terms.set(key, term);
    }
    return term;
  }
}

/** Entries point to their details, so where those are is part of what the rows hold. */
const keyOf = ({ rows, details }: CatalogShard): string => `rows/${rows.id}/${details.id}/${details.ref}`;
