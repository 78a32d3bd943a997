import { defineConfig } from "vitest/config";

/** These folders test what `npm run build` makes. The others import the source, and need not wait for it. */
const built = ["test/{worker,cli,browser}/**/*.test.ts"];
const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    globalSetup: ["test/support/scratch-root.ts", "test/support/embed.ts"],
    projects: [
      { test: { name: "source", include: ["test/**/*.test.ts"], exclude: built, ...timeouts } },
      { test: { name: "built", include: built, globalSetup: "test/support/build.ts", ...timeouts } },
    ],
  },
});
