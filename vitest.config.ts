import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** These folders test what `npm run build` makes. The others import the source, and need not wait for it. */
const built = ["test/{worker,cli,browser}/**/*.test.ts"];

const shared = {
  testTimeout: 60_000,
  hookTimeout: 60_000,
  // Node runs the TypeScript itself, and a worker loads the engine once for all its files.
  isolate: false,
  experimental: { viteModuleRunner: false, nodeLoader: false },
  // Tests on workerd spend much of their time waiting.
  maxWorkers: availableParallelism() + 2,
};

/** Begun last, one of these would keep a single core busy long after the others had ended. */
const LONGEST = /\/(engine-faults|git-sync|incremental|setup|editor)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => Number(!LONGEST.test(moduleId));
    return (await super.sort(files)).sort((a, b) => a.project.name.localeCompare(b.project.name) || rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    globalSetup: ["test/support/scratch-root.ts", "test/support/embed.ts"],
    sequence: { sequencer: LongestFirst },
    projects: [
      { test: { name: "source", include: ["test/**/*.test.ts"], exclude: built, ...shared } },
      { test: { name: "built", include: built, globalSetup: "test/support/build.ts", ...shared } },
    ],
  },
});
