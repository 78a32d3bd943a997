import { builtinModules } from "node:module";
import type { Plugin } from "esbuild";

/** Lets CommonJS libraries `require` Node's modules in workerd, where a bundle has no `require` of its own. */
export const nodeModulesPlugin: Plugin = {
  name: "node-modules-for-workerd",
  setup(build) {
    const filter = new RegExp(`^(?:node:)?(?:${builtinModules.join("|")})$`);
    build.onResolve({ filter }, ({ path, kind, importer }) =>
      kind === "require-call" && /[\\/](?:postcss-import|read-cache|resolve|is-core-module)[\\/]/.test(importer)
        ? { path, namespace: "node-module" }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: "node-module" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
    }));
  },
};
