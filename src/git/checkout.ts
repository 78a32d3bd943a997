import { blobId } from "../storage/ids.ts";
import { ORIGIN_FILE, REPOSITORY } from "../storage/reserved-paths.ts";
import type { NamedBlob } from "../storage/shards.ts";
import { checkFileCount, isLeftOut, isSitePath } from "../storage/site-files.ts";
import { checkTwins, sortFiles, twinsToRead } from "../storage/twins.ts";
import { SiteError, type Warn } from "../support/error.ts";
import { submoduleUrl } from "./addresses.ts";
import { followLinks } from "./links.ts";
import type { GitObjects } from "./objects.ts";
import type { Remote } from "./remote.ts";
import { isSettingsFile, isWantedOutside, type SettingsFile, type Surroundings } from "./surroundings.ts";

export interface GitFile extends NamedBlob {
  /** The repository that has its bytes: the site's own, or a submodule's. */
  readonly remote: Remote;
  /** Set for a file that Deckle made, and that the remote does not have. */
  readonly bytes?: Uint8Array;
}

export interface SiteInGit {
  readonly remote: Remote;
  readonly commit: string;
  readonly folder: string[];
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

/** The settings in the tree of a site's folder. They are saved with the trees, so most deploys fetch none. */
export async function readSettingsFiles(objects: GitObjects, remote: Remote, tree: string): Promise<SettingsFile[]> {
  const filesIn = (tree: string, prefix: string): NamedBlob[] =>
    objects.entries(tree).flatMap(({ kind, name, id }) => {
      const path = prefix + name;
      if (kind === "folder") return `${path}/`.startsWith("config/") ? filesIn(id, `${path}/`) : [];
      return kind === "file" && isSettingsFile(path) ? { path, id } : [];
    });
  const files = filesIn(tree, "");
  const texts = await objects.loadTexts(
    remote,
    files.map(({ id }) => id),
  );
  return files.map(({ path }, at) => ({ name: path, text: texts[at] ?? "" }));
}

/** The `lfs.url` of a commit's .lfsconfig. */
export async function lfsServerOf(objects: GitObjects, { remote, commit }: SiteInGit): Promise<string | undefined> {
  const found = objects.entries(await objects.loadCommit(remote, commit)).filter(({ name }) => name === ".lfsconfig");
  const [text = ""] = await objects.loadTexts(
    remote,
    found.map(({ id }) => id),
  );
  return /^\s*\[lfs\][^[]*?^\s*url\s*=\s*"?([^\s"]+)/im.exec(text)?.[1];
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
  async repository({ remote, commit, folder }: SiteInGit, prefix: string, admits?: (path: string) => boolean) {
    const { objects, connect } = this.#checkout;
    const root = await objects.loadCommit(remote, commit);
    const { links, submodules } = this.#collect(remote, descend(objects, root, folder), prefix, admits);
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
      await this.repository({ remote: connect(url), commit: id, folder: [] }, `${file}/`, admits);
    }
  }

  #collect(remote: Remote, top: string, prefix: string, admits?: (path: string) => boolean) {
    const links: NamedBlob[] = [];
    const submodules: NamedBlob[] = [];
    const folders = [{ parent: prefix, tree: top }];
    for (let folder = folders.pop(); folder; folder = folders.pop()) {
      for (const { kind, name, id } of this.#checkout.objects.entries(folder.tree)) {
        const path = folder.parent + name;
        if (isLeftOut(path, name) || admits?.(path) === false) continue;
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
  site: SiteInGit,
  { outside, origin }: Surroundings,
): Promise<{ files: GitFile[]; hasLinks: boolean }> {
  const walk = new Walk(checkout);
  await walk.repository(site, "");
  const isWanted = (path: string) => {
    const inRepository = path.slice(REPOSITORY.length + 1);
    return isSitePath(inRepository) && isWantedOutside(inRepository, site.folder.join("/"), outside);
  };
  if (outside.length > 0) await walk.repository({ ...site, folder: [] }, `${REPOSITORY}/`, isWanted);
  if (origin) walk.files.push({ path: ORIGIN_FILE, id: blobId(origin), remote: site.remote, bytes: origin });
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
