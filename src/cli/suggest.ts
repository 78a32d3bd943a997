import { closestName } from "../support/closest.ts";

export function didYouMean(typed: string, known: Iterable<string>): string | undefined {
  const nearest = closestName(typed, known);
  return nearest && `Did you mean "${nearest}"?`;
}
