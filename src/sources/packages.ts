import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import { posix } from "node:path";
import type { Module } from "../config/modules.ts";
import { mountSourceOf } from "../config/mount-settings.ts";
import { readOrigin } from "../config/paths.ts";
import { findSetting } from "../config/sources.ts";
import { decodeText } from "../data/text.ts";
import { mayNamePackages, packageNamesIn } from "../folder/package-names.ts";
import type { Files } from "../passes/needs.ts";
import { REPOSITORY } from "../storage/reserved-paths.ts";
import type { TreeShard } from "../storage/types.ts";
import { type Position, SiteError } from "../support/error.ts";
import { storeDownload } from "./downloads.ts";
import type { Gathering } from "./gathering.ts";
import { type Lock, type Pinned, readJson, readLock } from "./npm-lock.ts";
import { Registry } from "./npm-registry.ts";

const MOST_PACKAGES = 200;
const LARGEST_SCANNED_BYTES = 1 << 20;

/** The range that a package.json asks for, by name. */
type Ranges = Map<string, { readonly range: string; readonly file: string }>;

function addRanges(ranges: Ranges, files: Files, folder: string, kinds: readonly string[]): void {
  for (const entry of ["package.hugo.json", "package.json"].flatMap(
    (name) => files.get(posix.join(folder, name)) ?? [],
  )) {
    const manifest = readJson(decodeText(files.read(entry)), entry.path);
    for (const [name, range] of kinds.flatMap((kind) => Object.entries(manifest[kind] ?? {}))) {
      if (!ranges.has(name)) ranges.set(name, { range: String(range), file: entry.path });
    }
  }
}

/** The packages that mounts name, each with where. */
function mountedPackages(modules: readonly Module[]): Map<string, Position | undefined> {
  const named = modules.flatMap(({ mounts = [], sources }) =>
    mounts.flatMap((mount) => {
      const name = /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(mountSourceOf(mount))?.[1];
      return name ? [[name, findSetting(sources, mount.keys)] as const] : [];
    }),
  );
  return new Map(named);
}

async function scanShard({ reader, earlier }: Gathering, shard: TreeShard) {
  const known = earlier?.scans[shard.id];
  if (known) return known;
  const sources = (await reader.readShard(shard)).filter(
    ({ path, ref }) => mayNamePackages(path) && ref[2] <= LARGEST_SCANNED_BYTES,
  );
  const files = hash("sha1", sources.map(({ id }) => id).join(""));
  // Most edits are to pages, which leaves these files as they were.
  const same = Object.values(earlier?.scans ?? {}).find((scan) => scan.files === files);
  if (same) return same;
  const read = sources.map(async ({ path, ref }) =>
    packageNamesIn(path, Buffer.from(await reader.read(ref)).toString()),
  );
  return { files, names: [...new Set((await Promise.all(read)).flat())] };
}

/** Downloads the npm packages that a site mounts or imports, and lacks. The rest of its package.json are tools. */
export class PackageFinder {
  /** Of packages that may turn out not to be needed: a theme often has sources that it ships already built. */
  readonly failures: SiteError[] = [];
  readonly #gathering: Gathering;
  readonly #ranges: Ranges = new Map();

  constructor(gathering: Gathering) {
    this.#gathering = gathering;
  }

  /** False if this step has made all the requests that it may. */
  async find(modules: readonly Module[]): Promise<boolean> {
    const gathering = this.#gathering;
    const mounted = mountedPackages(modules);
    const { root, lock, registries } = await gathering.withFiles((files) => {
      const root = ["", REPOSITORY].find((folder) => files.get(posix.join(folder, "package.json")));
      if (root === undefined && mounted.size === 0) return {};
      const folders = [root ?? "", ...modules.map(({ folder }) => folder)];
      for (const folder of folders)
        addRanges(this.#ranges, files, folder, ["dependencies", "devDependencies", "optionalDependencies"]);
      return { root, lock: readLock(files, root ?? ""), registries: readOrigin(files)?.registries };
    });
    const wanted = new Set(mounted.keys());
    if (root !== undefined && this.#ranges.size > 0)
      for (const name of await this.#importedNames(modules)) wanted.add(name);
    const registry = new Registry(gathering.network, registries ?? {});
    const handled = new Set<string>();
    for (const name of wanted) {
      const folder = `node_modules/${name}`;
      const isDeclared = this.#ranges.has(name) || lock?.find(name, "*");
      if (
        !(isDeclared || mounted.has(name)) ||
        (await gathering.withFiles((_, own) => own.children(folder).length > 0))
      )
        continue;
      handled.add(name);
      if (!isDeclared) {
        gathering.warn(
          `${folder} is mounted, but no package.json names it, so it is left out. Run "npm install ${name}"`,
          mounted.get(name),
        );
        continue;
      }
      if (handled.size > MOST_PACKAGES)
        throw new SiteError(`the site uses over ${MOST_PACKAGES} npm packages. Commit a built bundle instead`);
      if (!gathering.mayRequest(registry.requests)) return false;
      if (!(await this.#supply(name, lock, registry, mounted.has(name)))) continue;
      gathering.use(folder);
      const own: Ranges = new Map();
      await gathering.withFiles((files) => addRanges(own, files, folder, ["dependencies", "peerDependencies"]));
      for (const [one, range] of own) if (!this.#ranges.has(one)) this.#ranges.set(one, range);
      // A theme that comes as a package may import what only the site has installed.
      const isUsed = (one: string) => own.has(one) || mounted.has(name);
      for (const one of gathering.known.get(folder)?.names.filter(isUsed) ?? []) wanted.add(one);
      // One that was passed over, since nothing had declared it yet, goes to the end again.
      for (const one of own.keys()) if (!handled.has(one) && wanted.delete(one)) wanted.add(one);
    }
    return true;
  }

  async #importedNames(modules: readonly Module[]): Promise<string[]> {
    const gathering = this.#gathering;
    const scans: [string, Awaited<ReturnType<typeof scanShard>>][] = [];
    for (const shard of gathering.tree) scans.push([shard.id, await scanShard(gathering, shard)]);
    gathering.scans = Object.fromEntries(scans);
    const ofModules = modules.flatMap(({ folder }) => gathering.known.get(folder)?.names ?? []);
    return [...scans.flatMap(([, { names }]) => names), ...ofModules];
  }

  /** False if it could not be had, and may not be needed. */
  async #supply(name: string, lock: Lock | undefined, registry: Registry, isMounted: boolean): Promise<boolean> {
    const gathering = this.#gathering;
    const { range = "*", file = "package.json" } = this.#ranges.get(name) ?? {};
    const [, alias = name, asked = range] = /^npm:(.+)@([^@]+)$/.exec(range) ?? [];
    const locked: Pinned | undefined = lock?.find(name, range);
    // Without a lock, a range keeps the version that it first gave.
    const key = locked ? `${locked.version} ${locked.integrity}` : range;
    const folder = `node_modules/${name}`;
    if (gathering.known.get(folder)?.key === key) return true;
    try {
      if (!locked && /[:/]/.test(asked))
        throw new SiteError("it is not from a registry. Commit its files, or install it and publish the folder");
      const files = registry.files(locked ?? (await registry.resolve(alias, asked)));
      gathering.add(await storeDownload(gathering.writer, { folder, key }, files));
      return true;
    } catch (cause) {
      if (!(cause instanceof SiteError)) throw cause;
      const position = { file: locked && lock ? lock.file : file };
      const error = new SiteError(
        `cannot download the npm package ${name}@${locked?.version ?? range}: ${cause.reason}`,
        position,
        { cause },
      );
      if (isMounted || /integrity|outside its folder/.test(cause.reason)) throw error;
      this.failures.push(error);
      return false;
    }
  }
}
