import type { Plugin } from "esbuild";

/** Leaves out gray-matter's own copy of js-yaml, which every render would load. Deckle always names another engine. */
export const grayMatterPlugin: Plugin = {
  name: "gray-matter-without-yaml",
  setup(build) {
    build.onResolve({ filter: /^js-yaml$/ }, ({ path, importer }) =>
      /[\\/]gray-matter[\\/]/.test(importer) ? { path, namespace: "unused-yaml" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "unused-yaml" }, () => ({
      contents: `exports.safeLoad = exports.safeDump = () => { throw new Error("give gray-matter an engine"); };`,
    }));
  },
};
