import { posix } from "node:path";
import { decodeData } from "../data/data.ts";

import { decodeText } from "../data/text.ts";
import { toPlain } from "../go/values/cast.ts";
import type { Files } from "../passes/needs.ts";

/** What a lock file or a registry says of one version of a package. */
export interface Pinned {
  /** The name in the registry, which for an alias is not that of its folder. */
  readonly name: string;
  readonly version: string;
  readonly integrity?: string | undefined;
  readonly resolved?: string | undefined;
}

export interface Lock {
  readonly file: string;
  find(name: string, range: string): Pinned | undefined;
}

type Table = Record<string, Record<string, unknown> | undefined>;
type Finder = Lock["find"];

const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

function pinned(name: string, entry: Record<string, unknown> | undefined): Pinned | undefined {
  const [, alias = name, version] = /^(?:npm:(.+)@)?(.+)$/.exec(text(entry?.version) ?? "") ?? [];
  if (!entry || !version) return undefined;
  return { name: text(entry.name) ?? alias, version, integrity: text(entry.integrity), resolved: text(entry.resolved) };
}

function npmLock(lock: Table): Finder {
  const { packages = {}, dependencies = {} } = lock as Record<string, Table | undefined>;
  return (name) => pinned(name, packages[`node_modules/${name}`] ?? dependencies[name]);
}

function pnpmLock(lock: Table): Finder {
  const { packages = {}, importers = {} } = lock as Record<string, Table | undefined>;
  const root = (importers["."] ?? lock) as Record<string, Table | undefined>;
  const entries = Object.entries(packages).map(([key, entry]) => {
    const [, name, version] = /^\/?((?:@[^/]+\/)?[^/@]+)[@/]([^(_]+)/.exec(key) ?? [];
    const { integrity, tarball: resolved } = (entry?.resolution ?? {}) as Record<string, unknown>;
    return { name, version, integrity, resolved };
  });
  return (name) => {
    const direct = root.dependencies?.[name] ?? root.devDependencies?.[name];
    const version = text(direct?.version ?? direct)?.replace(/[(_].*/, "");
    return pinned(
      name,
      entries.findLast((entry) => entry.name === name && (!version || entry.version === version)),
    );
  };
}

/** Yarn 1 has a format of its own, and later ones YAML. In both, an entry is a heading and indented fields. */
function yarnLock(lock: string): Finder {
  const entries = lock.split(/\n(?=[^\s#])/).map((block) => {
    const field = (name: string) => new RegExp(`^  ${name}:? "?([^"\\s]+)`, "m").exec(block)?.[1];
    const ranges = (block.split("\n", 1)[0] ?? "")
      .replace(/:\s*$|"/g, "")
      .replaceAll("@npm:", "@")
      .split(/, */);
    return {
      ranges,
      version: field("version"),
      integrity: field("integrity"),
      resolved: field("resolved")?.replace(/#.*/, ""),
    };
  });
  return (name, range) => {
    const ofName = entries.filter(({ ranges }) => ranges.some((one) => one.startsWith(`${name}@`)));
    return pinned(name, ofName.find(({ ranges }) => ranges.includes(`${name}@${range}`)) ?? ofName.at(-1));
  };
}

const READERS: Record<string, (text: string, file: string) => Finder> = {
  "npm-shrinkwrap.json": (text, file) => npmLock(readJson(text, file)),
  "package-lock.json": (text, file) => npmLock(readJson(text, file)),
  "pnpm-lock.yaml": (text, file) =>
    pnpmLock(Object(toPlain(decodeData(text.split(/^---$/m).at(-1) ?? "", "yaml", file) ?? null))),
  "yarn.lock": yarnLock,
};

export const readJson = (text: string, file: string): Table => Object(toPlain(decodeData(text, "json", file) ?? null));

/** It is parsed only if a package is looked up. */
export function readLock(files: Files, folder: string): Lock | undefined {
  for (const [name, read] of Object.entries(READERS)) {
    const entry = files.get(posix.join(folder, name));
    if (!entry) continue;
    const bytes = files.read(entry);
    let find: Finder | undefined;
    return {
      file: `${entry.path}`,
      find(name, range) {
        find ??= read(decodeText(bytes), entry.path);
        return find(name, range);
      },
    };
  }
  return undefined;
}
