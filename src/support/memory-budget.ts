import { setTimeout as sleep } from "node:timers/promises";

/** A cache that can give memory back. Its weight is in bytes. */
export interface Shrinkable {
  readonly weight: number;
  shrinkTo(weight: number): void;
}

interface Lease {
  readonly bytes: number;
  readonly hasWaited: boolean;
  readonly endsAt: number;
}

/** A request that is cancelled runs no `finally`, so a lease also ends by itself. */
const LONGEST_LEASE = 60_000;
const PAUSE = 10;

/**
 * The memory that an isolate's images, compilers, caches and job share. Work says beforehand how much it will hold.
 * Caches shrink to make room for it, and work that still does not fit waits.
 */
export class MemoryBudget {
  readonly #bytes: number;
  readonly #caches = new Map<string, Shrinkable>();
  readonly #leases = new Set<Lease>();

  constructor(bytes: number) {
    this.#bytes = bytes;
  }

  /** A cache takes the place of an earlier one of the same name. */
  addCache(name: string, cache: Shrinkable): void {
    this.#caches.set(name, cache);
  }

  /** For work that must not wait, or that may itself call `whenFree`. */
  reserve<T>(bytes: number, work: () => Promise<T>): Promise<T> {
    return this.#lease(bytes, false, work);
  }

  /** Work that is larger than the whole budget runs alone. It waits on a timer, never on another request's promise. */
  async whenFree<T>(bytes: number, work: () => Promise<T>): Promise<T> {
    while (this.#leased() + bytes > this.#bytes && [...this.#leases].some(({ hasWaited }) => hasWaited)) {
      await sleep(PAUSE);
    }
    return this.#lease(bytes, true, work);
  }

  /** For work that learns only as it goes how much it holds. Caches grow again, so it must keep asking. */
  makeRoom(bytes: number): void {
    const room = Math.max(0, this.#bytes - this.#leased() - bytes);
    const cached = [...this.#caches.values()].reduce((sum, { weight }) => sum + weight, 0);
    if (cached > room) for (const cache of this.#caches.values()) cache.shrinkTo((cache.weight * room) / cached);
  }

  #leased(): number {
    let bytes = 0;
    for (const lease of this.#leases) {
      if (lease.endsAt <= Date.now()) this.#leases.delete(lease);
      else bytes += lease.bytes;
    }
    return bytes;
  }

  async #lease<T>(bytes: number, hasWaited: boolean, work: () => Promise<T>): Promise<T> {
    const lease = { bytes, hasWaited, endsAt: Date.now() + LONGEST_LEASE };
    this.#leases.add(lease);
    this.makeRoom(0);
    try {
      return await work();
    } finally {
      this.#leases.delete(lease);
    }
  }
}
