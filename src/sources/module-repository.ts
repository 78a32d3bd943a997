import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import { posix } from "node:path";
import type { ModuleVersion } from "../config/go-mod.ts";
import { locate } from "../git/addresses.ts";
import { readBlobs } from "../git/blobs.ts";
import { GitError } from "../git/error.ts";
import { GitObjects } from "../git/objects.ts";
import { readPack } from "../git/pack.ts";
import { Remote } from "../git/remote.ts";
import { isSitePath } from "../storage/site-files.ts";
import { getOrMake } from "../support/memo.ts";
import { cached, type NamedBytes, type Network } from "./downloads.ts";
import { chooseTag, commitIn, majorSuffixOf } from "./module-versions.ts";

/** Their repositories are always HOST/OWNER/NAME. Any other host is asked. */
const PLAIN_HOSTS = /^(github\.com|bitbucket\.org|codeberg\.org)\//;
const ANSWER_MS = 10_000;
const TAGS = "refs/tags/";

/** A version's files, by their paths in the module, with their blob ids. */
interface Listing {
  readonly version: 1;
  readonly address: string;
  readonly files: [path: string, id: string][];
}

interface Place {
  readonly address: string;
  /** The module's folder in the repository, without a major version's suffix. */
  readonly folder: string;
}

const toJson = (value: unknown): Uint8Array => Buffer.from(JSON.stringify(value));

/** Fetches modules from their git repositories, as Go does with `GOPROXY=direct`. */
export class ModuleRepositories {
  readonly #network: Network;
  readonly #remotes = new Map<string, Remote>();
  readonly #places = new Map<string, Promise<Place>>();
  readonly #refs = new Map<string, Promise<Map<string, string>>>();
  readonly #commits = new Map<string, Promise<string[]>>();
  readonly #listings = new Map<string, Promise<Listing>>();

  constructor(network: Network) {
    this.#network = network;
  }

  get requests(): number {
    return [...this.#remotes.values()].reduce((sum, { requests }) => sum + requests, this.#places.size);
  }

  /** The version that a query means now. A branch or a commit gives a pseudo-version. */
  async resolve(path: string, query: string): Promise<string> {
    if (commitIn(query)) return query;
    const { address, folder } = await this.#placeOf(path);
    const refs = await this.#refsOf(address);
    const prefix = TAGS + (folder && `${folder}/`);
    const tags = [...refs.keys()].flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));
    const tag = chooseTag(path, query, tags);
    if (tag) return tag;
    const named = /^(latest|upgrade)$/.test(query)
      ? refs.get("HEAD")
      : (refs.get(`refs/heads/${query}`) ?? refs.get(TAGS + query));
    const commit = named ?? (/^[\da-f]{7,40}$/.test(query) ? await this.#commitStarting(address, query) : undefined);
    if (!commit)
      throw new GitError(`${address} has no version, branch or commit "${query}". Correct the import's version`);
    return `v0.0.0-00010101000000-${commit.slice(0, 12)}`;
  }

  /** The files of a version that `wants` picks. */
  async *files(module: ModuleVersion, wants: (path: string) => boolean): AsyncGenerator<NamedBytes> {
    const { address, files } = await this.#listingOf(module);
    const paths = Map.groupBy(
      files.filter(([path]) => wants(path)),
      ([, id]) => id,
    );
    for await (const [id, bytes] of this.#blobs(address, [...paths.keys()])) {
      for (const [path] of paths.get(id) ?? []) yield [path, bytes];
    }
  }

  async *#blobs(address: string, ids: readonly string[]): AsyncGenerator<readonly [id: string, bytes: Uint8Array]> {
    const { cache } = this.#network;
    const absent: string[] = [];
    for (const id of ids) {
      const bytes = await cache?.get(`blobs/${id}`);
      if (bytes) yield [id, bytes];
      else absent.push(id);
    }
    for await (const { id, bytes } of readBlobs(this.#remoteAt(address), absent)) {
      await cache?.put(`blobs/${id}`, bytes);
      yield [id, bytes];
    }
  }

  #listingOf(module: ModuleVersion): Promise<Listing> {
    const name = `${module.path}@${module.version}`;
    const key = `modules/${hash("sha1", `${name} ${this.#network.git().DECKLE_GIT_REWRITE}`)}`;
    return getOrMake(this.#listings, name, async () => {
      const bytes = await cached(this.#network, key, async () => toJson(await this.#list(module)));
      return JSON.parse(Buffer.from(bytes).toString());
    });
  }

  async #list({ path, version }: ModuleVersion): Promise<Listing> {
    const { address, folder } = await this.#placeOf(path);
    const [start, tag] = [commitIn(version), posix.join(folder, version.replace("+incompatible", ""))];
    const commit = start ? await this.#commitStarting(address, start) : (await this.#refsOf(address)).get(TAGS + tag);
    if (!commit) {
      throw new GitError(
        `${address} has no ${start ? `commit ${start}` : `tag ${tag}`}. Run "hugo mod get -u", and commit go.mod`,
      );
    }
    const objects = new GitObjects();
    const root = await objects.loadCommit(this.#remoteAt(address), commit);
    const treeAt = (folder: string) =>
      folder
        .split("/")
        .filter(Boolean)
        .reduce<string | undefined>(
          (tree, name) =>
            tree && objects.entries(tree).find((entry) => entry.name === name && entry.kind === "folder")?.id,
          root,
        );
    // A major version may have a folder of its own, or be in the one above.
    const inner = majorSuffixOf(path) && treeAt(folder + majorSuffixOf(path));
    const top = inner && objects.entries(inner).some(({ name }) => name === "go.mod") ? inner : treeAt(folder);
    if (!top) throw new GitError(`${address} has no folder ${folder} at that version. Correct the module's path`);
    const filesIn = (tree: string, prefix: string): Listing["files"] =>
      objects.entries(tree).flatMap(({ kind, name, id }): Listing["files"] => {
        if (!isSitePath(prefix + name)) return [];
        return kind === "folder" ? filesIn(id, `${prefix}${name}/`) : kind === "file" ? [[prefix + name, id]] : [];
      });
    return { version: 1, address, files: filesIn(top, "") };
  }

  /** git wants all 40 digits, which only the tips of refs or the whole history can give. */
  async #commitStarting(address: string, start: string): Promise<string | undefined> {
    const tips = [...(await this.#refsOf(address)).values()];
    const readAll = async () => {
      const ids: string[] = [];
      const pack = readPack(this.#remoteAt(address).fetchAncestors(tips), { holds: (type) => type === "commit" });
      for await (const object of pack) if (object.type === "commit") ids.push(object.id);
      return ids;
    };
    const isIt = (id: string) => id.startsWith(start);
    return (
      tips.find(isIt) ?? (tips.length > 0 ? (await getOrMake(this.#commits, address, readAll)).find(isIt) : undefined)
    );
  }

  #refsOf(address: string): Promise<Map<string, string>> {
    return getOrMake(this.#refs, address, () => this.#remoteAt(address).refs("HEAD", "refs/heads/", TAGS));
  }

  #remoteAt(address: string): Remote {
    return getOrMake(this.#remotes, address, () => {
      const { url, credentials } = locate(address, this.#network.git());
      return new Remote(url, credentials);
    });
  }

  async #placeOf(path: string): Promise<Place> {
    const bare = path.slice(0, path.length - majorSuffixOf(path).length);
    const under = (root: string, address = `https://${root}`) => ({ address, folder: bare.slice(root.length + 1) });
    const marked = /^.+?\.git(?=\/|$)/.exec(bare)?.[0];
    const usual = under(marked ?? bare.split("/").slice(0, 3).join("/"));
    if (marked || PLAIN_HOSTS.test(path)) return usual;
    return getOrMake(this.#places, path, async () => {
      const [root, address] = (await this.#askHost(path)) ?? [];
      return root ? under(root, address) : usual;
    });
  }

  /** The `go-import` tag of a module's page: https://go.dev/ref/mod#vcs-find. Failing that, git says what is wrong. */
  async #askHost(path: string): Promise<[root: string, address: string] | undefined> {
    const { url } = locate(`https://${path}`, this.#network.git());
    const page = await fetch(`${url}?go-get=1`, { signal: AbortSignal.timeout(ANSWER_MS) })
      .then((response) => response.text())
      .catch(() => "");
    for (const [tag] of page.matchAll(/<meta\b[^>]*\bgo-import\b[^>]*>/gi)) {
      const [, root = "", address = ""] = /content\s*=\s*["']\s*(\S+)\s+git\s+(https?:[^\s"']+)/.exec(tag) ?? [];
      if (root && `${path}/`.startsWith(`${root}/`)) return [root, address];
    }
    return undefined;
  }
}
