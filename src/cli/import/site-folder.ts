import { Buffer } from "node:buffer";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { makePath, splitBaseUrl } from "../../config/urls.ts";
import { decodeText } from "../../data/text.ts";
import { type Redirect, withRedirects } from "../../import/addresses.ts";
import type { Planner } from "../../import/plan.ts";
import type { Destination } from "../../import/post.ts";
import { CommandError } from "../command.ts";
import { withConfig } from "../local/config.ts";
import { inSite } from "../terminal.ts";
import type { Scratch } from "./scratch.ts";

const CONFIG = /^(config|(hugo|config)\.(toml|ya?ml|json))$/;
const PAGE = /\.(md|markdown|html)$/i;

interface Settings {
  readonly content: string;
  readonly static: string;
  readonly allowsHtml: boolean;
  readonly destination: Destination;
}

function readSettings(folder: string): Promise<Settings> {
  return withConfig(folder, ({ project, contentFolder }) => {
    const site = project.defaultSite;
    const plurals = site.taxonomies.map(({ plural }) => plural);
    const termPath = (plural: string, name: string) =>
      plurals.includes(plural) ? `/${plural}/${makePath(site, name)}/`.replace(/\/+/g, "/") : undefined;
    const mount = project.mounts.find(({ component, target }) => component === "static" && !target);
    return {
      content: join(folder, contentFolder),
      static: join(folder, mount && !/^(themes|_vendor|node_modules|\W)/.test(mount.source) ? mount.source : "static"),
      allowsHtml: site.markup.goldmark.renderer.unsafe,
      destination: { basePath: splitBaseUrl(site.baseURL).path, now: Date.now(), termPath },
    };
  });
}

/** The site that an import writes into. A file appears whole or not at all, so an interrupted import can go on. */
export class SiteFolder {
  readonly settings: Settings;
  readonly #folder: string;
  /** For unfinished files. It is in the site, since a rename stays on one disk, and no publish takes a dot folder. */
  readonly #unfinished: string;
  #count = 0;

  private constructor(folder: string, settings: Settings) {
    this.settings = settings;
    this.#folder = realpathSync.native(folder);
    this.#unfinished = join(folder, ".deckle-import");
  }

  static async open(folder: string, scratch: Scratch): Promise<SiteFolder> {
    mkdirSync(folder, { recursive: true });
    const site = new SiteFolder(folder, await inSite(folder, () => readSettings(folder)));
    const clear = () => rmSync(site.#unfinished, { recursive: true, force: true });
    clear();
    mkdirSync(site.#unfinished);
    scratch.defer(clear);
    return site;
  }

  get hasConfig(): boolean {
    return readdirSync(this.#folder).some((name) => CONFIG.test(name));
  }

  describeTo(planner: Planner): void {
    const { content } = this.settings;
    const entries = existsSync(content) ? readdirSync(content, { recursive: true, withFileTypes: true }) : [];
    const pathOf = ({ parentPath, name }: (typeof entries)[0]) =>
      relative(content, join(parentPath, name)).replaceAll(sep, "/");
    for (const entry of entries) if (!PAGE.test(entry.name)) planner.addFolder(pathOf(entry));
    for (const entry of entries.filter(({ name }) => PAGE.test(name))) {
      planner.addPage(pathOf(entry), entry.isFile() ? this.read(join(entry.parentPath, entry.name)) : "");
    }
  }

  read(path: string): string {
    return decodeText(readFileSync(path));
  }

  /** Where to write a file that `adopt` will then put in its place. */
  unfinishedPath(): string {
    return join(this.#unfinished, String(this.#count++));
  }

  /** Moves a file to a path that nothing has. */
  adopt(from: string, path: string): void {
    this.#makeFolderFor(path);
    if (lstatSync(path, { throwIfNoEntry: false }))
      throw new CommandError(`${path} exists already, and was left as it is`);
    renameSync(from, path);
  }

  create(path: string, text: string): void {
    this.adopt(this.#unfinishedFile(text), path);
  }

  /** Only for a file whose every byte is kept, or was written by an import. */
  replace(path: string, contents: string | Uint8Array): void {
    this.#makeFolderFor(path);
    renameSync(this.#unfinishedFile(contents), path);
  }

  /** Gives the file's path, and how many rules it gained. */
  addRedirects(redirects: readonly Redirect[]): { file: string; added: number } {
    const file = join(this.settings.static, "_redirects");
    if (lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) {
      throw new CommandError(
        `${file} is a link, so the old addresses cannot be added to it. Make it a file, and import again`,
      );
    }
    // Latin-1 gives each byte back as it was. The new rules are ASCII.
    const { text, added } = withRedirects(existsSync(file) ? readFileSync(file, "latin1") : "", redirects);
    if (added > 0) this.replace(file, Buffer.from(text, "latin1"));
    return { file, added };
  }

  #unfinishedFile(contents: string | Uint8Array): string {
    const path = this.unfinishedPath();
    writeFileSync(path, contents);
    return path;
  }

  /** A link in the site's folder may lead out of it. */
  #makeFolderFor(path: string): void {
    let existing = dirname(path);
    while (!existsSync(existing)) existing = dirname(existing);
    const way = relative(this.#folder, realpathSync.native(existing));
    if (way.split(sep)[0] === ".." || isAbsolute(way)) {
      throw new CommandError(
        `${existing} leads outside ${this.#folder}. Import into an empty folder, and move the posts`,
      );
    }
    if (existing !== dirname(path)) mkdirSync(dirname(path), { recursive: true });
  }
}
