/** A property's settings. To fuzz at length: `SEED=1 TIMES=100 npx vitest run FILE --testTimeout 0`. */
export const runs = (count: number) => ({
  seed: Number(process.env.SEED ?? 8),
  numRuns: count * Number(process.env.TIMES ?? 1),
});
