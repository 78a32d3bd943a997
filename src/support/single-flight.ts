import { setTimeout as sleep } from "node:timers/promises";

/** After this long, the request that was doing the work is taken to have been cancelled. */
const PATIENCE = 30_000;
const LONGEST_PAUSE = 50;

interface Flight<T> {
  readonly startedAt: number;
  outcome?: { readonly value: T } | { readonly error: unknown };
}

/**
 * Lets one request do a piece of work that many want at once. The others watch for its outcome on timers
 * of their own, because workerd drops whatever awaits a promise of a request that has ended.
 */
export class SingleFlight<T> {
  readonly #flights = new Map<string, Flight<T>>();

  /** `work` must give plain data. Pass the result to `waitUntil`, so that it ends even if the client goes. */
  async run(key: string, work: () => Promise<T>): Promise<T> {
    const flight = this.#flights.get(key);
    if (!flight) return this.#lead(key, work);
    for (let pause = 2; !flight.outcome; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      if (Date.now() - flight.startedAt > PATIENCE) {
        this.#end(key, flight);
        return this.run(key, work);
      }
      await sleep(pause);
    }
    if ("error" in flight.outcome) throw flight.outcome.error;
    return flight.outcome.value;
  }

  async #lead(key: string, work: () => Promise<T>): Promise<T> {
    const flight: Flight<T> = { startedAt: Date.now() };
    this.#flights.set(key, flight);
    try {
      const value = await work();
      flight.outcome = { value };
      return value;
    } catch (error) {
      flight.outcome = { error };
      throw error;
    } finally {
      this.#end(key, flight);
    }
  }

  #end(key: string, flight: Flight<T>): void {
    if (this.#flights.get(key) === flight) this.#flights.delete(key);
  }
}
