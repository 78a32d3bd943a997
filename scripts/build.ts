import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { deferLibraries } from "./deferred-libraries.ts";
import { embed } from "./embed.ts";
import { grayMatterPlugin } from "./gray-matter-plugin.ts";
import { nodeModulesPlugin } from "./node-modules-plugin.ts";
import { noticesFor } from "./notices/index.ts";
import { sassPlugin } from "./sass-plugin.ts";
import { moveSourceMaps } from "./source-maps.ts";

const root = join(import.meta.dirname, "..");

/** Split chunks are what make `import()` nearly free at start-up. */
const shared: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  splitting: true,
  format: "esm",
  minifySyntax: true,
  minifyWhitespace: true,
  chunkNames: "[name]-[hash]",
  loader: { ".wasm": "copy" },
  logLevel: "warning",
  metafile: true,
};

const worker: BuildOptions = {
  entryPoints: ["src/worker/index.ts"],
  platform: "browser",
  conditions: ["workerd", "worker"],
  target: "es2024",
  external: ["node:*", "cloudflare:*"],
  plugins: [sassPlugin, nodeModulesPlugin, grayMatterPlugin],
};

/** Locally, this module stands beside the Worker's own, and is the main one. */
const local: BuildOptions = {
  ...worker,
  entryPoints: { local: "src/worker/local/index.ts" },
  plugins: [
    {
      name: "deployed-worker",
      setup: (build) =>
        build.onResolve({ filter: /^\.\.\/index\.ts$/ }, () => ({ path: "./index.js", external: true })),
    },
  ],
};

const cli: BuildOptions = {
  entryPoints: ["src/cli/main.ts"],
  platform: "node",
  target: "node22",
  plugins: [grayMatterPlugin],
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  // Bundled CommonJS libraries call `require` for Node's own modules.
  banner: { js: 'const require = globalThis.process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
};

/** A stack trace needs only names and lines, so the maps leave out the sources' text. */
const sourceMaps: BuildOptions = { sourcemap: "external", sourcesContent: false };

embed();

// Built aside and moved into place, so that a failed build leaves the last one whole.
mkdirSync(join(root, ".deckle"), { recursive: true });
const scratch = mkdtempSync(join(root, ".deckle", "build-"));
try {
  const deployed = { ...shared, ...worker, outdir: join(scratch, "new/worker") };
  const deferred = await deferLibraries(deployed);
  const results = await Promise.all([
    build({ ...deployed, ...sourceMaps, plugins: [deferred.plugin, ...(worker.plugins ?? [])] }),
    build({ ...shared, ...local, outdir: join(scratch, "new/local") }),
    build({ ...shared, ...cli, outdir: join(scratch, "new/cli") }),
  ]);
  moveSourceMaps(join(scratch, "new/worker"), join(scratch, "new/worker-maps"));
  const metafiles = [deferred, ...results].flatMap(({ metafile }) => metafile ?? []);
  writeFileSync(join(scratch, "new/THIRD-PARTY-NOTICES.txt"), noticesFor(root, metafiles));
  mkdirSync(join(root, "dist"), { recursive: true });
  renameSync(join(root, "dist"), join(scratch, "old"));
  renameSync(join(scratch, "new"), join(root, "dist"));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
