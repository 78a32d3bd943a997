import { firstWhere } from "../support/binary-search.ts";
import type { Manifest } from "./manifest.ts";

/** Which edition of a release an instant falls in. It needs nothing of the engine. */
export function editionSpan({ instants, compiledAt }: Pick<Manifest, "instants" | "compiledAt">, now: number) {
  const number = firstWhere(instants.length, (at) => (instants[at] as number) > now);
  return { number, startedAt: instants[number - 1] ?? compiledAt, endsAt: instants[number] ?? Infinity };
}
