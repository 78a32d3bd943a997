import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setup as makeScratchRoot } from "../test/support/scratch-root.ts";

export const ROOT = join(import.meta.dirname, "..");
export const TOKEN = "a-token-for-the-benchmark-0123456789";

process.on("exit", makeScratchRoot());

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

export async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function repeat<T>(times: number, work: (turn: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let turn = 0; turn < times; turn++) results.push(await work(turn));
  return results;
}

export interface Run {
  readonly ms: number;
  /** Peak resident memory. It is read from /proc, so it is 0 but on Linux. */
  readonly megabytes: number;
  readonly output: string;
  readonly stdout: string;
}

function peakMegabytes(pid: number | undefined): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

/** Throws if the command fails. */
export async function run(command: string, args: string[], env: Record<string, string> = {}): Promise<Run> {
  const start = performance.now();
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  let stdout = "";
  let megabytes = 0;
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (chunk: Buffer) => {
      output += chunk;
      if (stream === child.stdout) stdout += chunk;
    });
  const watch = setInterval(() => {
    megabytes = Math.max(megabytes, peakMegabytes(child.pid));
  }, 50);
  const [code] = await once(child, "close").finally(() => clearInterval(watch));
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${output.slice(-2000)}`);
  return { ms: performance.now() - start, megabytes, output, stdout };
}

export const deckle = (...args: string[]): Promise<Run> =>
  run(process.execPath, [join(ROOT, "bin/deckle.js"), ...args], { DECKLE_TOKEN: TOKEN, XDG_CACHE_HOME: tmpdir() });

const rounded = (value: number) =>
  value >= 100 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(3)));

export interface Target {
  readonly atMost?: number;
  readonly atLeast?: number;
}

/** Prints one figure. With a baseline, the target is for the ratio of the two. */
export function report(
  name: string,
  value: number,
  unit: string,
  target: Target & { of?: [name: string, value: number] } = {},
): void {
  const { atMost, atLeast, of } = target;
  const judged = of ? value / of[1] : value;
  const ratio = of ? ` = ${rounded(judged)} × ${of[0]} (${rounded(of[1])})` : "";
  const wanted = atMost !== undefined ? `≤ ${atMost}` : atLeast !== undefined ? `≥ ${atLeast}` : undefined;
  const isMet = judged <= (atMost ?? Number.POSITIVE_INFINITY) && judged >= (atLeast ?? 0);
  console.log(
    `  ${name.padEnd(44)} ${rounded(value)} ${unit}${ratio}${wanted ? `; target ${wanted}: ${isMet ? "met" : "MISSED"}` : ""}`,
  );
}
