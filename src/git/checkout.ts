import type { NamedBlob } from "../storage/shards.ts";
import { checkFileCount, isLeftOut } from "../storage/site-files.ts";
import { checkTwins, sortFiles, twinsToRead } from "../storage/twins.ts";
import { SiteError, type Warn } from "../support/error.ts";
import { submoduleUrl } from "./addresses.ts";
import { followLinks } from "./links.ts";
import type { GitObjects } from "./objects.ts";
import type { Remote } from "./remote.ts";

export interface GitFile extends NamedBlob {
  /** The repository that has its bytes: the site's own, or a submodule's. */
  readonly remote: Remote;
}

export interface Checkout {
  readonly objects: GitObjects;
  connect(url: string): Remote;
  readonly warn: Warn;
}

const MOST_SUBMODULES = 30;
const NOT_A_NAME = /^$|[/\uFFFD]/;

export function folderNames(dir: string): string[] {
  return dir
    .normalize("NFC")
    .split("/")
    .filter((name) => name !== "" && name !== ".");
}

/** The id of the tree at a folder. */
export function descend(objects: GitObjects, root: string, folder: string[]): string {
  return folder.reduce((tree, name) => {
    const entry = objects.entries(tree).find((entry) => entry.name === name);
    if (entry?.kind === "folder") return entry.id;
    throw new SiteError("the commit has no such folder. Correct DECKLE_GIT_DIR", { file: folder.join("/") });
  }, root);
}

class Walk {
  readonly files: GitFile[] = [];
  readonly links = new Map<string, string>();
  readonly #checkout: Checkout;
  #seen = 0;
  #submodules = 0;

  constructor(checkout: Checkout) {
    this.#checkout = checkout;
  }

  /** Adds the files under `folder` of a commit, at `prefix` in the site. */
  async repository(remote: Remote, commit: string, folder: string[], prefix: string): Promise<void> {
    const { objects, connect } = this.#checkout;
    const root = await objects.loadCommit(remote, commit);
    const { links, submodules } = this.#collect(remote, descend(objects, root, folder), prefix);
    const targets = await objects.loadTexts(
      remote,
      links.map(({ id }) => id),
    );
    for (const [i, { path }] of links.entries()) this.links.set(path, targets[i]?.normalize("NFC") ?? "");
    if (submodules.length === 0) return;

    const listing = objects.entries(root).filter(({ name, kind }) => name === ".gitmodules" && kind === "file");
    const [gitmodules = ""] = await objects.loadTexts(
      remote,
      listing.map(({ id }) => id),
    );
    for (const { path: file, id } of submodules) {
      if (++this.#submodules > MOST_SUBMODULES) {
        throw new SiteError(`the site has more than ${MOST_SUBMODULES} submodules. Commit some as plain files`, {
          file,
        });
      }
      const url = submoduleUrl(gitmodules, [...folder, file.slice(prefix.length)].join("/"), remote.url);
      if (!url) {
        throw new SiteError("this submodule has no HTTPS or SSH address in .gitmodules. Give it one, or remove it", {
          file,
        });
      }
      await this.repository(connect(url), id, [], `${file}/`);
    }
  }

  #collect(remote: Remote, top: string, prefix: string): { links: NamedBlob[]; submodules: NamedBlob[] } {
    const links: NamedBlob[] = [];
    const submodules: NamedBlob[] = [];
    const folders = [{ parent: prefix, tree: top }];
    for (let folder = folders.pop(); folder; folder = folders.pop()) {
      for (const { kind, name, id } of this.#checkout.objects.entries(folder.tree)) {
        const path = folder.parent + name;
        if (isLeftOut(path, name)) continue;
        if (NOT_A_NAME.test(name)) throw new SiteError("this name is not valid UTF-8. Rename it", { file: path });
        checkFileCount(++this.#seen, path);
        if (kind === "folder") folders.push({ parent: `${path}/`, tree: id });
        else if (kind === "file") this.files.push({ path, id, remote });
        else (kind === "link" ? links : submodules).push({ path, id });
      }
    }
    return { links, submodules };
  }
}

/** The site's files at a commit, in path order, with submodules and links filled in. Fetches no file's bytes. */
export async function listCommit(
  checkout: Checkout,
  remote: Remote,
  commit: string,
  folder: string[],
): Promise<{ files: GitFile[]; hasLinks: boolean }> {
  const walk = new Walk(checkout);
  await walk.repository(remote, commit, folder, "");
  const { files, twins } = sortFiles(walk.files);
  const texts = new Map<GitFile, string>();
  for (const [source, group] of Map.groupBy(twinsToRead(twins), (file) => file.remote)) {
    const loaded = await checkout.objects.loadTexts(
      source,
      group.map(({ id }) => id),
    );
    for (const [at, file] of group.entries()) texts.set(file, loaded[at] ?? "");
  }
  checkTwins(twins, (file) => texts.get(file) ?? "", checkout.warn);
  if (files.length === 0) throw new SiteError("the commit has no files to publish. Push the site's files");
  if (walk.links.size === 0) return { files, hasLinks: false };
  return { files: sortFiles([...files, ...followLinks(files, walk.links, checkout.warn)]).files, hasLinks: true };
}
