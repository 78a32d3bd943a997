import type { ObjectStorage } from "../coordinator.ts";
import { Journal } from "./journal.ts";

/** Runs pieces of work one after another, in the order given. */
class Queue {
  #last: Promise<unknown> = Promise.resolve();
  length = 0;

  run<T>(work: () => Promise<T>): Promise<T> {
    this.length++;
    const result = this.#last.then(work).finally(() => this.length--);
    this.#last = result.catch(() => undefined);
    return result;
  }
}

/** What the job's runs share. It lives and dies with one instance of the coordinator, and so may hold promises. */
export class JobState {
  readonly journal: Promise<Journal>;
  /** One step at a time, since two large ones would not fit in memory together. */
  readonly steps = new Queue();
  /** Apart from the steps, so that a push never waits for one. */
  readonly deploys = new Queue();
  /** How many publishes and renders someone is waiting for. Steps give way to them. */
  urgent = 0;
  /** How often the alarm has been set for new work. A run that sees this change leaves that work to the alarm. */
  wakes = 0;

  constructor(storage: ObjectStorage) {
    this.journal = Journal.open(storage);
  }
}

const states = new WeakMap<ObjectStorage, JobState>();

export function jobStateOf(storage: ObjectStorage): JobState {
  const state = states.get(storage) ?? new JobState(storage);
  states.set(storage, state);
  return state;
}

/** The job gives way while this work runs, because the two share a thread and someone is waiting. */
export async function aheadOfJob<T>(storage: ObjectStorage, work: () => Promise<T>): Promise<T> {
  const state = jobStateOf(storage);
  state.urgent++;
  try {
    return await work();
  } finally {
    state.urgent--;
  }
}
