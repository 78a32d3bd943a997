import { posix } from "node:path";
import type { Loader, OnResolveArgs, OnResolveResult, Plugin } from "esbuild";
import type { Storage } from "../../storage/types.ts";
import type { Body } from "../body.ts";
import { type Import, resolveImport, spellings } from "./resolve.ts";
import { isVarsModule } from "./vars.ts";
import type { Workspace } from "./workspace.ts";

/** The options of a build that bear on its imports. */
export interface Imports {
  readonly entry: Import["from"];
  readonly isCss: boolean;
  readonly platform: string;
  readonly externals: readonly string[];
  readonly shims: Readonly<Record<string, string>>;
  readonly loaders: Readonly<Record<string, string>>;
  readonly mainFields: readonly string[];
  /** As JSON. */
  readonly params: string;
  readonly vars: Readonly<Record<string, string>>;
}

/** What esbuild carries from finding a module to loading it, and on to the module's own imports. */
interface Module {
  readonly from: Import["from"];
  readonly loader: Loader;
  read(): Promise<string | Uint8Array>;
}

export const NAMESPACE = "site";

const LOADERS: Readonly<Record<string, Loader>> = {
  ".js": "js",
  ".mjs": "js",
  ".cjs": "js",
  ".jsx": "jsx",
  ".ts": "ts",
  ".mts": "ts",
  ".tsx": "tsx",
  ".json": "json",
  ".txt": "text",
  ".css": "css",
};

export function loaderFor(path: string, { loaders, isCss }: Imports): Loader {
  const extension = posix.extname(path);
  const chosen = loaders[extension] as Loader | undefined;
  return chosen ?? (isCss && extension !== ".css" ? "file" : (LOADERS[extension] ?? "js"));
}

/** A pattern may have one `*`, and a package's name covers all that is in it. */
function isExternal(name: string, { externals }: Imports): boolean {
  return externals.some((pattern) => {
    const [before = "", after] = pattern.split("*");
    if (after !== undefined) return name.startsWith(before) && name.endsWith(after);
    return name === pattern || name.startsWith(`${pattern}/`);
  });
}

function describeImport(name: string, { kind, pluginData }: OnResolveArgs, imports: Imports): Import {
  const isCss = kind === "import-rule" || kind === "url-token" || kind === "composes-from";
  const usualFields = isCss ? ["style", "main"] : [imports.platform, "module", "main"];
  return {
    name,
    from: (pluginData as Module | undefined)?.from ?? imports.entry,
    isCss,
    conditions: isCss ? ["style"] : [imports.platform, "module", kind === "require-call" ? "require" : "import"],
    mainFields: imports.mainFields.length > 0 ? imports.mainFields : usualFields,
    isForBrowser: !isCss && imports.platform === "browser",
  };
}

const resolved = (path: string, module: Module, suffix = ""): OnResolveResult => ({
  path,
  suffix,
  namespace: NAMESPACE,
  pluginData: module,
});

/** Answers every import itself, so that esbuild never looks at a disk. */
export function importsPlugin(
  imports: Imports,
  context: ReadonlyMap<string, Body>,
  workspace: Workspace,
  storage: Storage,
): Plugin {
  const virtual = (name: string, loader: Loader, text: string) =>
    resolved(name, { from: imports.entry, loader, read: async () => text });

  const fromContext = ({ name, from, isCss }: Import): OnResolveResult | undefined => {
    const places = [posix.join("/", name), posix.join(from[0], "..", name).replace(/^\/assets\//, "/")];
    const path = places.flatMap((place) => spellings(place.toLowerCase(), isCss)).find((place) => context.has(place));
    const body = path && context.get(path);
    if (!body) return undefined;
    const read = async () => (await body.make(storage)).bytes;
    return resolved(path, { from: [`/assets${path}`, path], loader: loaderFor(path, imports), read });
  };

  const resolve = async (args: OnResolveArgs): Promise<OnResolveResult | undefined> => {
    const name = Object.hasOwn(imports.shims, args.path) ? (imports.shims[args.path] as string) : args.path;
    if (name.startsWith("data:")) return undefined;
    if (/^(?:https?:)?\/\/|^#/.test(name) || isExternal(name, imports)) return { path: name, external: true };
    if (/^@params(?:\/config)?$/.test(name)) return virtual("@params", "json", imports.params);
    if (isVarsModule(name)) return virtual(name, "css", imports.vars[name.toLowerCase()] ?? "");
    // A font's URL often ends in "?v=2" or "#iefix".
    const suffix = args.kind === "url-token" ? (/[?#].*/s.exec(name)?.[0] ?? "") : "";
    const wanted = describeImport(name.slice(0, name.length - suffix.length), args, imports);
    const inContext = fromContext(wanted);
    if (inContext) return inContext;
    const found = await workspace.run(() => resolveImport(workspace, wanted));
    if (!found)
      return { errors: [{ text: `cannot find "${name}"; put it under assets/, or add its package to package.json` }] };
    if (found === "empty") return virtual(`(disabled) ${name}`, "js", "");
    const { path, entry } = found;
    const read = () => workspace.run(() => workspace.read(entry));
    return resolved(entry.path, { from: [path, `/${entry.path}`], loader: loaderFor(path, imports), read }, suffix);
  };

  return {
    name: "imports",
    setup(build) {
      build.onResolve({ filter: /./ }, resolve);
      build.onLoad({ filter: /./, namespace: NAMESPACE }, async ({ pluginData }) => {
        const module = pluginData as Module;
        return { contents: await module.read(), loader: module.loader, pluginData };
      });
    },
  };
}
