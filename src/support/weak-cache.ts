const SWEEP_EVERY = 256;

/** Finds what something else still holds on to, without keeping it alive. */
export class WeakCache<T extends object> {
  readonly #refs = new Map<string, WeakRef<T>>();
  #added = 0;

  get(key: string): T | undefined {
    return this.#refs.get(key)?.deref();
  }

  set(key: string, value: T): T {
    if (++this.#added % SWEEP_EVERY === 0)
      for (const [old, ref] of this.#refs) if (!ref.deref()) this.#refs.delete(old);
    this.#refs.set(key, new WeakRef(value));
    return value;
  }
}
