import type { Edition, Engine } from "../engine/types.ts";
import type { RequestContext } from "../render/types.ts";
import type { Pointer } from "../storage/pointer.ts";
import type { Store } from "../storage/store.ts";
import type { Release } from "../storage/types.ts";
import type { IndexCache } from "./pages/index-cache.ts";

/** What one step of a task works with. */
export interface TaskContext {
  readonly store: Store;
  readonly engine: Engine;
  readonly pageIndex: IndexCache;
  readonly pointer: Pointer;
  readonly release: Release;
  /** What the public sees of the release: now, or from the next publish or expiry instant. */
  readonly edition: Edition;
  /** The instant for which `edition` was opened. */
  readonly at: number;
  readonly context: RequestContext;
  now(): number;
  /** Lets the isolate's other requests run. */
  pause(): Promise<void>;
  /** The invocation has few calls to storage left, so the step should store what it has and end. */
  mustStop(moreCalls?: number): boolean;
}

/**
 * One kind of precomputed result. A result changes speed, never bytes, so whatever reads it must be able to do
 * without. To add one, write a task and list it in `tasks.ts`.
 */
export interface Task {
  /** Begins the line that is logged if a step fails. */
  readonly name: string;
  /** It also runs for the next edition, once that is near. */
  readonly looksAhead: boolean;
  /**
   * A bounded piece of work, safe to repeat and to overlap, that writes nothing when idle. True if none was left.
   * What it stores under `<release id>/` in `context.storage` is collected with that release.
   */
  step(work: TaskContext): Promise<boolean>;
}
