import { createReadStream, createWriteStream, lstatSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Source, SourceFile } from "../../import/types.ts";
import { SiteError } from "../../support/error.ts";
import { LARGEST_FILE, localFile, unpack } from "./archive.ts";
import { DownloadError, download } from "./download.ts";
import type { Scratch } from "./scratch.ts";

const ACCEPT = "application/rss+xml, application/atom+xml, application/feed+json, */*;q=0.5";

/**
 * What belongs to the main file of an export that was unpacked. The rest of its folder is left alone, since that
 * may be all of Downloads, and a post could name any file in it.
 */
const BESIDE = new Map([
  ["posts.csv", /^(posts|email_list\..*\.csv)$/],
  ["outbox.json", /^(actor\.json|media_attachments)$/],
  ["feed.json", /^uploads$/],
  ["feed.atom", /^settings\.csv$/],
]);

/** Links are not followed, so that no file outside the folder is read. */
function filesIn(folder: string, within = "", wanted = /^(?!\.|__MACOSX$|node_modules$)/): SourceFile[] {
  return readdirSync(join(folder, within))
    .filter((name) => wanted.test(name))
    .sort()
    .flatMap((name) => {
      const [path, location] = [within + name, join(folder, within, name)];
      const stats = lstatSync(location);
      if (stats.isDirectory()) return filesIn(folder, `${path}/`);
      return stats.isFile() ? localFile(location, location, path) : [];
    });
}

const unreadable = (name: string, cause: Error) =>
  new SiteError(`cannot be read: ${cause.message}. Check the name or address`, { file: name }, { cause });

async function downloadFile(url: string, location: string): Promise<SourceFile> {
  const answer = await download(url, location, { accept: ACCEPT, mostBytes: LARGEST_FILE });
  return { ...localFile(location, url), url: answer.url };
}

/** Gets the further pages of a feed. Each takes the place of the last on the disk. */
export function pageDownloader(scratch: Scratch): (url: string) => Promise<SourceFile | undefined> {
  let location = scratch.newPath();
  return async (url) => {
    rmSync(location, { force: true });
    location = scratch.newPath();
    try {
      return await downloadFile(url, location);
    } catch (cause) {
      if (!(cause instanceof DownloadError)) throw cause;
      if (cause.status === 404) return undefined;
      throw new SiteError(cause.message, { file: url }, { cause });
    }
  };
}

/** The source as a file that can be read more than once, which a URL and a pipe cannot. */
async function locate(name: string, scratch: Scratch): Promise<[location: string, file: SourceFile]> {
  const copy = scratch.newPath();
  if (/^https?:\/\//i.test(name)) return [copy, await downloadFile(name, copy)];
  if (statSync(name).isFile()) return [name, localFile(name, name)];
  await pipeline(createReadStream(name), createWriteStream(copy));
  return [copy, localFile(copy, name)];
}

/** `name` is a file, a folder, or an http or https URL. */
export async function openSource(name: string, scratch: Scratch): Promise<Source> {
  if (statSync(name, { throwIfNoEntry: false })?.isDirectory()) return { name, files: filesIn(name) };
  const [location, file] = await locate(name, scratch).catch((cause) => Promise.reject(unreadable(name, cause)));
  const unpacked = await unpack(location, file, scratch);
  if (Array.isArray(unpacked)) return { name, files: unpacked };
  const beside = location === name && BESIDE.get(basename(name));
  return { name, main: unpacked, files: [unpacked, ...(beside ? filesIn(dirname(name), "", beside) : [])] };
}
