import { closest, distance } from "fastest-levenshtein";

export function didYouMean(typed: string, known: readonly string[]): string | undefined {
  const nearest = closest(typed, known);
  return nearest && distance(typed, nearest) <= 2 ? `Did you mean "${nearest}"?` : undefined;
}
