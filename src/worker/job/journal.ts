import type { JobProblem } from "../../publish/status.ts";
import type { ObjectStorage } from "../coordinator.ts";

const KEY = "job";
const TOLERATED_KILLS = 3;
const FIRST_PAUSE = 10 * 60_000;
const LONGEST_PAUSE = 6 * 3_600_000;

interface Trouble {
  /** How many attempts in a row began and never ended. */
  readonly unfinished: number;
  readonly at: number;
  /** What the step was working on. Other work gets a fresh start. */
  readonly subject: string;
  /** Why the last attempt failed, if it ended at all. */
  readonly error?: string;
}

interface Entries {
  readonly version: 1;
  cronFiredAt?: number;
  /** The step that the next run begins with, so that a long or fatal step starves none of those after it. */
  nextStep: number;
  readonly troubles: Record<string, Trouble>;
}

const retryAt = ({ unfinished, at }: Trouble): number =>
  unfinished < TOLERATED_KILLS ? at : at + Math.min(LONGEST_PAUSE, FIRST_PAUSE * 2 ** (unfinished - TOLERATED_KILLS));

/**
 * What the job has attempted. When Cloudflare ends an invocation for its CPU or memory, no `catch` runs, so each
 * attempt is written down before it begins. One that is still there later was killed.
 */
export class Journal {
  readonly #storage: ObjectStorage;
  readonly #entries: Entries;
  readonly #underWay = new Set<string>();

  private constructor(storage: ObjectStorage, entries: Entries) {
    this.#storage = storage;
    this.#entries = entries;
  }

  static async open(storage: ObjectStorage): Promise<Journal> {
    const stored = await storage.get<Entries>(KEY);
    return new Journal(storage, stored?.version === 1 ? stored : { version: 1, nextStep: 0, troubles: {} });
  }

  get cronFiredAt(): number | undefined {
    return this.#entries.cronFiredAt;
  }

  set cronFiredAt(instant: number) {
    this.#entries.cronFiredAt = instant;
  }

  get nextStep(): number {
    return this.#entries.nextStep;
  }

  set nextStep(index: number) {
    this.#entries.nextStep = index;
  }

  isPutOff(step: string, subject: string, now: number): boolean {
    const trouble = this.#entries.troubles[step];
    return trouble?.subject === subject && now < retryAt(trouble);
  }

  /** An attempt's end is stored with the next one's beginning, or by `save`. That halves the rows written. */
  async attempt<T>(step: string, subject: string, now: number, work: () => Promise<T>): Promise<T> {
    const { troubles } = this.#entries;
    const before = troubles[step];
    troubles[step] = { unfinished: (before?.subject === subject ? before.unfinished : 0) + 1, at: now, subject };
    this.#underWay.add(step);
    try {
      await this.save();
      await this.#storage.sync();
      const result = await work();
      delete troubles[step];
      return result;
    } catch (error) {
      troubles[step] = { unfinished: 0, at: now, subject, error: error instanceof Error ? error.message : `${error}` };
      throw error;
    } finally {
      this.#underWay.delete(step);
    }
  }

  save(): Promise<void> {
    return this.#storage.put(KEY, this.#entries);
  }

  problems(): JobProblem[] {
    return Object.entries(this.#entries.troubles).flatMap(([step, trouble]) => {
      const { at, error } = trouble;
      const kills = trouble.unfinished - Number(this.#underWay.has(step));
      if (kills === 0 && error === undefined) return [];
      return { step, at, error, kills, retryAt: kills >= TOLERATED_KILLS ? retryAt(trouble) : undefined };
    });
  }
}
