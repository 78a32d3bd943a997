import { createWriteStream, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { hostOf, isOnUnknownHome } from "../../import/addresses.ts";
import { headOf } from "../../import/files.ts";
import { extensionFor, fileNameOf, type MediaFile, mayRunCode } from "../../import/media.ts";
import { SiteError } from "../../support/error.ts";
import { localFile } from "./archive.ts";
import { DownloadError, download } from "./download.ts";
import type { SiteFolder } from "./site-folder.ts";

/** The most that a site's file may have. */
const MOST_BYTES = 95 * 2 ** 20;
/** Image hosts answer with the newest format that is named, and older ones work everywhere. */
const ACCEPT = "image/jpeg, image/png, image/gif, */*;q=0.8";
/** A host that has gone would otherwise cost a timeout for each of its files. */
const FAILURES_IN_A_ROW = 8;

export type Brought = { readonly name: string } | { readonly failure: string };

/** Copies pictures and sounds into posts' folders, from the archive or else from their hosts. */
export class MediaFetcher {
  readonly #site: SiteFolder;
  readonly #failures = new Map<string | undefined, number>();

  constructor(site: SiteFolder) {
    this.#site = site;
  }

  async bring(file: MediaFile, folder: string): Promise<Brought> {
    const path = this.#site.unfinishedPath();
    try {
      const type = await this.#save(file, path);
      const extension = extensionFor(
        await headOf(localFile(path, path)),
        file.archived?.path ?? fileNameOf(file.urls[0]),
        type,
      );
      if (!extension) return { failure: "it is not a picture, a sound, a film or a PDF" };
      if (extension === "svg" && mayRunCode(readFileSync(path, "latin1")))
        return { failure: "it is an SVG that could run code" };
      const name = `${file.stem}.${extension}`;
      this.#site.adopt(path, join(folder, name));
      return { name };
    } catch (error) {
      if (error instanceof SiteError) return { failure: error.reason };
      if (error instanceof DownloadError) return { failure: error.message };
      throw error;
    } finally {
      rmSync(path, { force: true });
    }
  }

  /** Gives the media type that the host stated. */
  async #save({ archived, urls: [url] }: MediaFile, path: string): Promise<string> {
    if (archived) {
      if (archived.size > MOST_BYTES) throw new SiteError(`it has more than ${MOST_BYTES / 2 ** 20} MiB`);
      await pipeline(archived.read(), createWriteStream(path));
      return "";
    }
    if (isOnUnknownHome(url))
      throw new SiteError("the export does not name its host. Give the old site's address with --from");
    const host = hostOf(url);
    if ((this.#failures.get(host) ?? 0) >= FAILURES_IN_A_ROW) throw new SiteError(`${host} does not answer`);
    try {
      const { type } = await download(url, path, { accept: ACCEPT, mostBytes: MOST_BYTES });
      this.#failures.delete(host);
      return type;
    } catch (error) {
      const isSilent = error instanceof DownloadError && error.status === undefined;
      if (host) this.#failures.set(host, isSilent ? (this.#failures.get(host) ?? 0) + 1 : 0);
      throw error;
    }
  }
}
