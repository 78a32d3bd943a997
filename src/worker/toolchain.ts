import { setTimeout as sleep } from "node:timers/promises";
import type { build } from "esbuild";
import { loadSass, type Toolchain } from "../assets/toolchain.ts";
import type { MemoryBudget } from "../support/memory-budget.ts";
import { bindingProcessor } from "./images.ts";
import type { Env } from "./services.ts";

/** What esbuild's Wasm was seen to take for an input of 600 kB. */
const ESBUILD_BYTES = 24 << 20;

export function workerToolchain(env: Env, memory: MemoryBudget): Toolchain {
  return {
    memory,
    sass: loadSass,
    esbuild: async () => ({ build: (options) => memory.reserve(ESBUILD_BYTES, () => buildAlone(options)) }),
    quickJs: async () => (await import("@jitl/quickjs-wasmfile-release-sync/wasm")).default,
    images: bindingProcessor(env.IMAGES),
    network: { git: () => env, registry: async () => env.DECKLE_NPM_REGISTRY, cache: env.downloadCache },
  };
}

/** A request that is cancelled never gives up its turn, so a turn also ends by itself. */
const LONGEST_TURN_MS = 60_000;
let turnEndsAt = 0;

/**
 * Starts esbuild for one build, and stops it after. Left running, it would hold its memory, and would call
 * one request's plugins in the name of another, whose storage workerd does not let it reach.
 */
const buildAlone: typeof build = async (options) => {
  const [esbuild, { default: wasmModule }] = await Promise.all([
    import("esbuild-wasm/esm/browser.js"),
    import("esbuild-wasm/esbuild.wasm"),
  ]);
  while (Date.now() < turnEndsAt) await sleep(20);
  turnEndsAt = Date.now() + LONGEST_TURN_MS;
  try {
    await esbuild.stop();
    await esbuild.initialize({ wasmModule, worker: false });
    return await esbuild.build(options);
  } finally {
    await esbuild.stop();
    turnEndsAt = 0;
  }
};
