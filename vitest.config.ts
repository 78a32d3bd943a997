import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These folders test what `npm run build` makes. The others import the source, and need not wait for it. */
const built = ["test/{worker,cli,browser}/**/*.test.ts"];

const shared = {
  testTimeout: 60_000,
  hookTimeout: 60_000,
  // Node runs the TypeScript itself, and a worker loads the engine once for all its files.
  isolate: false,
  experimental: { viteModuleRunner: false, nodeLoader: false },
  // Tests on workerd spend much of their time waiting.
  maxWorkers: availableParallelism() + 1,
};

export default defineConfig({
  test: {
    globalSetup: ["test/support/scratch-root.ts", "test/support/embed.ts"],
    projects: [
      { test: { name: "source", include: ["test/**/*.test.ts"], exclude: built, ...shared } },
      { test: { name: "built", include: built, globalSetup: "test/support/build.ts", ...shared } },
    ],
  },
});
