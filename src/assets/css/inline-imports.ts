import { posix } from "node:path";
import { type Position, SiteError } from "../../support/error.ts";
import type { Body } from "../body.ts";
import { findImport } from "../compilers/resolve.ts";
import type { Compiling, Workspace } from "../compilers/workspace.ts";
import { decode } from "../derived.ts";

export interface Stylesheet {
  readonly text: string;
  /** Its place in the workspace. */
  readonly path: string;
  /** What errors call it. */
  readonly file: string;
}

export interface InlineOptions {
  /** The resources of an `importContext`, by lower-case name from the root. */
  readonly context: ReadonlyMap<string, Body>;
  /** Leaves an import that is not among the assets for the compiler, in place of failing. */
  readonly skipsMissing: boolean;
}

/** A stylesheet with its imports in place, and where each of its lines came from. */
export interface Inlined extends Stylesheet {
  readonly origins: readonly Position[];
}

/** Hugo takes an import only if it has a line to itself, and neither `url()` nor a condition. */
const IMPORT = /^\s*@import\s+["']([^"']+)["'];?\s*(?:\/\*.*\*\/\s*)?$/;
const NOT_A_FILE = /^(?:(?:https?:)?\/\/|tailwindcss(?:\/|$))/;

/** Finds a stylesheet as a bundler would: beside the importer, in the assets or in node_modules. */
export function readStylesheet(workspace: Workspace, name: string, from: string): Promise<Stylesheet | undefined> {
  return workspace.run(() => {
    const real = workspace.find(from)?.path;
    const found = findImport(workspace, {
      name,
      from: [from, real === undefined ? from : `/${real}`],
      isCss: true,
      conditions: ["style"],
      mainFields: ["style", "main"],
      isForBrowser: false,
    });
    const text = found && decode(workspace.readWithSiblings(found.entry, /\.css$/));
    return found && { text: text ?? "", path: found.path, file: found.entry.path };
  });
}

/** Hugo's own inlining, which takes imports anywhere in a file, and each file once. */
export async function inlineImports(
  { workspace, storage }: Compiling,
  entry: Stylesheet,
  { context, skipsMissing }: InlineOptions,
): Promise<Inlined> {
  const seen = new Set([entry.path]);
  const lines: string[] = [];
  const origins: Position[] = [];
  const read = async (name: string, from: string): Promise<Stylesheet | undefined> => {
    const path = posix.join(from, "..", name);
    const keys = [posix.join("/", name), path.replace(/^\/assets\//, "/")];
    const body = keys.map((key) => context.get(key.toLowerCase())).find(Boolean);
    if (body) return { text: decode((await body.make(storage)).bytes), path, file: name };
    return readStylesheet(workspace, name, from);
  };
  const add = async ({ text, path, file }: Stylesheet): Promise<void> => {
    for (const [at, line] of text.split("\n").entries()) {
      const name = IMPORT.exec(line)?.[1];
      const isWanted = name !== undefined && !NOT_A_FILE.test(name);
      const imported = isWanted ? await read(name, path) : undefined;
      if (isWanted && !imported && !skipsMissing) {
        throw new SiteError(`cannot find "${name}" to import; put it under assets/, or set skipInlineImportsNotFound`, {
          file,
          line: at + 1,
        });
      }
      // A package's own imports and plugins start from its folder, which only the compiler can keep track of.
      if (!imported || (skipsMissing && imported.path.includes("/node_modules/"))) {
        lines.push(line);
        origins.push({ file, line: at + 1 });
      } else if (!seen.has(imported.path)) {
        seen.add(imported.path);
        await add(imported);
      }
    }
  };
  await add(entry);
  return { ...entry, text: lines.join("\n"), origins };
}
