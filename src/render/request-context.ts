import { Passes } from "../passes/runner.ts";
import type { Storage } from "../storage/types.ts";
import type { EngineCaches } from "./engine-caches.ts";
import type { Problem, RequestContext } from "./types.ts";

export const requestContext = (storage: Storage): RequestContext => ({ storage, rounds: 0, warnings: [] });

export function warnOnce({ warnings }: RequestContext, warning: Problem): void {
  if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
}

export async function runPasses<T>(
  caches: EngineCaches,
  context: RequestContext,
  pass: (needs: Passes) => T,
): Promise<T> {
  const passes = new Passes(context.storage, caches.needs);
  try {
    return await passes.run(() => pass(passes));
  } finally {
    context.rounds += passes.rounds;
  }
}
