import { toInt, toWhole } from "../../go/values/cast.ts";
import { type AnyList, longestList, pick, positionsOf } from "../../go/values/lists.ts";
import type { Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";

type Random = () => number;

export function shuffle(list: AnyList, random: Random): AnyList {
  const positions = positionsOf(list);
  for (let next = 1; next < positions.length; next++) {
    const place = Math.floor(random() * (next + 1));
    positions[next] = positions[place] as number;
    positions[place] = next;
  }
  return pick(list, positions);
}

/** O'Neill's PCG-DXSM with 128 bits of state, which is the generator behind Hugo's seeds. */
function seeded(seed: bigint): Random {
  let state = seed << 64n;
  return () => {
    state = BigInt.asUintN(128, state * 0x2360ed051fc65da44385df649fccf645n + 0x5851f42d4c957f2d14057b7ef767814fn);
    const high = state >> 64n;
    const mixed = BigInt.asUintN(64, (high ^ (high >> 32n)) * 0xda942042e4dd58b5n);
    return Number(BigInt.asUintN(53, (mixed ^ (mixed >> 48n)) * (state | 1n))) / 2 ** 53;
  };
}

/**
 * Chooses n of N records in order, by drawing the gap before each. The methods and their letters are from Vitter,
 * "An Efficient Algorithm for Sequential Random Sampling" (1987).
 */
class Sampler {
  readonly #random: Random;
  /** Method D's next draw, made ahead of time. */
  #v: number | undefined;

  constructor(random: Random, n: number) {
    this.#random = random;
    this.#v = random() ** (1 / n);
  }

  gap(n: number, N: number): number {
    if (n === 1) return Math.floor(N * (this.#v ?? this.#random()));
    // Once the sample is dense, searching is quicker than rejecting.
    if (13 * n >= N) this.#v = undefined;
    return this.#v === undefined ? this.#methodA(n, N) : this.#methodD(n, N, this.#v);
  }

  #methodA(n: number, N: number): number {
    const draw = this.#random();
    let gap = 0;
    for (let chance = (N - n) / N; chance > draw; chance *= (N - n - gap) / (N - gap)) gap++;
    return gap;
  }

  #methodD(n: number, N: number, firstDraw: number): number {
    const room = N - n + 1;
    const root = 1 / (n - 1);
    for (let v = firstDraw; ; v = this.#random() ** (1 / n)) {
      const x = N * (1 - v);
      const gap = Math.floor(x);
      if (gap >= room) continue;
      const y = ((this.#random() * N) / room) ** root;
      this.#v = y * (1 - x / N) * (room / (room - gap));
      if (this.#v <= 1) return gap;
      let odds = 1;
      for (let k = 1; k <= Math.min(gap, n - 1); k++) odds *= (N - k) / (N - Math.max(gap, n - 1) - k);
      if (N / (N - x) >= y * odds ** root) {
        this.#v = this.#random() ** root;
        return gap;
      }
    }
  }
}

/** `collections.D`: distinct numbers below a limit, in order, and always the same for a seed. */
export function sample(seedValue: Value, countValue: Value, limitValue: Value): number[] {
  const seed = BigInt(toWhole(seedValue));
  const limit = toInt(limitValue);
  const wanted = toInt(countValue);
  if (seed < 0n || Math.min(wanted, limit) < 0 || Math.max(wanted, limit) > longestList) {
    throw new SiteError(`collections.D needs a seed of 0 or more, and two numbers from 0 to ${longestList}`);
  }
  const count = Math.min(wanted, limit);
  const sampler = new Sampler(seeded(seed), count);
  let next = 0;
  return Array.from({ length: count }, (_, chosen) => {
    next += sampler.gap(count - chosen, limit - next) + 1;
    return next - 1;
  });
}
