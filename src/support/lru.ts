interface Entry<T> {
  readonly value: T;
  readonly weight: number;
  wasUsed: boolean;
}

/**
 * A cache that drops what has gone unused longest once its values outweigh its capacity. A hit only marks its
 * entry, which is given a second turn when it comes up to be dropped.
 */
export class Lru<T> {
  #capacity: number;
  readonly #entries = new Map<string, Entry<T>>();
  #weight = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get weight(): number {
    return this.#weight;
  }

  resize(capacity: number): void {
    this.#capacity = capacity;
    this.shrinkTo(capacity);
  }

  get(key: string): T | undefined {
    const entry = this.#entries.get(key);
    if (entry) entry.wasUsed = true;
    return entry?.value;
  }

  set(key: string, value: T, weight = 1): void {
    this.delete(key);
    if (weight > this.#capacity) return;
    // A little more than is needed, since finding the oldest entry is not free.
    if (this.#weight + weight > this.#capacity) this.shrinkTo(this.#capacity * 0.95 - weight);
    this.#entries.set(key, { value, weight, wasUsed: false });
    this.#weight += weight;
  }

  delete(key: string): void {
    this.#weight -= this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
  }

  clear(): void {
    this.#entries.clear();
    this.#weight = 0;
  }

  shrinkTo(weight: number): void {
    for (const [key, entry] of this.#entries) {
      if (this.#weight <= weight) return;
      this.#entries.delete(key);
      if (entry.wasUsed) this.#entries.set(key, entry);
      else this.#weight -= entry.weight;
      entry.wasUsed = false;
    }
  }
}
