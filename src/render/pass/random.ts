/** A linear congruential generator of numbers in [0, 1), the same for each use of a seed. */
export function generatorFor(seed: string): () => number {
  let state: number | undefined;
  return () => {
    state ??= [...seed].reduce((hash, char) => Math.imul(hash ^ char.charCodeAt(0), 0x01000193), 1);
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
