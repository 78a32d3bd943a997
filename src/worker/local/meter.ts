import { AsyncLocalStorage } from "node:async_hooks";
import { PLANS, type Plan } from "../plans.ts";

export type PerInvocation = "storageCalls" | "fetches" | "cacheCalls";
export type Daily = keyof typeof PLANS.free.daily;
/** R2 bills these past a monthly allowance, and refuses none. */
type Billed = "r2Reads" | "r2Writes";

const DAY = 86_400_000;
const WRITES_APART_MS = 1000;

/** Counts what Cloudflare counts, for `deckle serve --limits`. The counts begin afresh with the process. */
export class Meter {
  readonly #plan: Plan;
  readonly #invocation = new AsyncLocalStorage<Record<PerInvocation, number>>();
  readonly #most: Record<PerInvocation, number> = { storageCalls: 0, fetches: 0, cacheCalls: 0 };
  readonly #writtenAt = new Map<string, number>();
  #today: Partial<Record<Daily | Billed, number>> = {};
  #day = 0;
  #refused = 0;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** Runs a request, a cron run or an alarm, with allowances of its own. */
  invoke<T>(work: () => T): T {
    return this.#invocation.run({ storageCalls: 0, fetches: 0, cacheCalls: 0 }, work);
  }

  countCall(kind: PerInvocation): void {
    const counts = this.#invocation.getStore();
    if (!counts) return;
    this.#most[kind] = Math.max(this.#most[kind], ++counts[kind]);
    if (counts[kind] <= PLANS[this.#plan][kind]) return;
    this.#refused++;
    throw new Error(
      `Too many ${kind === "storageCalls" ? "API requests" : "subrequests"} by single Worker invocation.`,
    );
  }

  /** False once the day's quota is spent. */
  countToday(kind: Daily | Billed): boolean {
    const day = Math.floor(Date.now() / DAY);
    if (day !== this.#day) [this.#day, this.#today] = [day, {}];
    const used = (this.#today[kind] ?? 0) + 1;
    this.#today[kind] = used;
    const quotas: Partial<Record<Daily | Billed, number>> = PLANS[this.#plan].daily;
    const isAllowed = used <= (quotas[kind] ?? Infinity);
    if (!isAllowed) this.#refused++;
    return isAllowed;
  }

  /** False if the key was written less than a second ago. */
  countWrite(key: string): boolean {
    const now = Date.now();
    for (const [old, at] of this.#writtenAt) {
      if (now - at < WRITES_APART_MS) break;
      this.#writtenAt.delete(old);
    }
    if (this.#writtenAt.has(key)) return false;
    this.#writtenAt.set(key, now);
    return true;
  }

  /** A conditional write that lost has changed nothing. */
  forgetWrite(key: string): void {
    this.#writtenAt.delete(key);
  }

  get usage() {
    return { plan: this.#plan, today: this.#today, mostInOneInvocation: this.#most, refused: this.#refused };
  }
}
