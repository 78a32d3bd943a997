import { Passes } from "../passes/runner.ts";
import type { Storage } from "../storage/types.ts";
import type { Workshop } from "./engine-caches.ts";
import type { Problem, Visit } from "./types.ts";

export const visitOf = (storage: Storage): Visit => ({ storage, rounds: 0, warnings: [] });

export function warnOnce({ warnings }: Visit, warning: Problem): void {
  if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
}

export async function runPasses<T>(workshop: Workshop, visit: Visit, pass: (needs: Passes) => T): Promise<T> {
  const passes = new Passes(visit.storage, workshop.needs);
  try {
    return await passes.run(() => pass(passes));
  } finally {
    visit.rounds += passes.rounds;
  }
}
