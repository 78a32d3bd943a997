import type { Store } from "../../storage/store.ts";
import { PLANS, type Plan } from "../plans.ts";

/** A step that is told to stop still has a page to finish and its results to write. */
const CALLS_TO_FINISH = 400;
/** Steps that cannot stop halfway use fewer than this. */
const CALLS_TO_BEGIN = 700;

/** Counts an invocation's calls to storage, so that the job stops before Cloudflare refuses one. */
export class CallBudget {
  /** The store to use in place of the one given. */
  readonly store: Store;
  #left: number;

  constructor(store: Store, plan: Plan) {
    this.#left = PLANS[plan].storageCalls;
    this.store = { ...store, bucket: this.#counted(store.bucket), kv: store.kv && this.#counted(store.kv) };
  }

  get allowsAnotherStep(): boolean {
    return this.#left >= CALLS_TO_BEGIN;
  }

  /** Whether it is, or would be after so many more calls. */
  isNearlySpent(more = 0): boolean {
    return this.#left - more < CALLS_TO_FINISH;
  }

  #counted<Methods extends object>(methods: Methods): Methods {
    const counting = Object.entries(methods).map(([name, method]) => [
      name,
      (...args: unknown[]) => {
        this.#left--;
        return method(...args);
      },
    ]);
    return Object.fromEntries(counting);
  }
}
