import { isUtf8 } from "node:buffer";
import { createReadStream, createWriteStream, statSync } from "node:fs";
import { basename, posix } from "node:path";
import { pipeline as pipe } from "node:stream";
import { pipeline } from "node:stream/promises";
import { crc32, createGunzip } from "node:zlib";
import { createTarDecoder } from "modern-tar";
import { type Entry, openPromise, type ZipFile } from "yauzl";
import { headOf } from "../../import/files.ts";
import type { SourceFile } from "../../import/types.ts";
import { SiteError } from "../../support/error.ts";
import type { Scratch } from "./scratch.ts";

const GIB = 2 ** 30;
export const LARGEST_ARCHIVE = 20 * GIB;
export const LARGEST_FILE = 2 * GIB;
const MOST_FILES = 500_000;
/** Text shrinks some ten times. What shrinks far more, and is large, was made to fill a disk. */
const MOST_EXPANSION = 200;
const SMALL = 100 * 2 ** 20;

export function localFile(location: string, name: string, path = basename(name)): SourceFile {
  return { name, path, size: statSync(location).size, read: () => createReadStream(location) };
}

/** Holds an archive's entries to the limits. No entry's name is ever used as a path on this machine. */
class Contents {
  readonly files: SourceFile[] = [];
  readonly #archive: SourceFile;
  #count = 0;
  #size = 0;

  constructor(archive: SourceFile) {
    this.#archive = archive;
  }

  refuse(reason: string): SiteError {
    return new SiteError(reason, { file: this.#archive.name });
  }

  /** The entry's path, or undefined for a folder and for what macOS adds. */
  admit(written: string, size: number, isLink: boolean): string | undefined {
    const name = written.replaceAll("\\", "/");
    if (/^(\/|[a-z]:)|(^|\/)\.\.(\/|$)/i.test(name))
      throw this.refuse(`"${written}" is a path outside the archive's folder, which no export has`);
    if (isLink)
      throw this.refuse(`"${written}" is a link, which may lead outside the archive's folder. No export has one`);
    if (++this.#count > MOST_FILES)
      throw this.refuse(`an archive may have ${MOST_FILES} files at most. Export the blog in parts`);
    if (size > LARGEST_FILE)
      throw this.refuse(`"${written}" is larger than the ${LARGEST_FILE / GIB} GiB that a file may have. Take it out`);
    this.grow(size);
    return /\/$|(^|\/)(__MACOSX\/|\._)/.test(name) ? undefined : posix.normalize(name);
  }

  grow(size: number): void {
    this.#size += size;
    if (this.#size > LARGEST_ARCHIVE)
      throw this.refuse(`it unpacks to more than the limit of ${LARGEST_ARCHIVE / GIB} GiB. Export the blog in parts`);
    if (this.#size > SMALL && this.#size > this.#archive.size * MOST_EXPANSION) {
      throw this.refuse(`it unpacks to more than the limit of ${MOST_EXPANSION} times its size, which no export does`);
    }
  }
}

function damaged(name: string, cause: unknown): unknown {
  if (cause instanceof SiteError || "syscall" in (cause as Error)) return cause;
  const reason = `the archive is damaged or breaks off (${(cause as Error).message}). Download it again`;
  return new SiteError(reason, { file: name }, { cause });
}

/** yauzl stops at an entry's stated size, and leaves the checksum to its caller. */
async function* readZipEntry(zip: ZipFile, entry: Entry, name: string): AsyncGenerator<Uint8Array> {
  try {
    let checksum = 0;
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error("a checksum is wrong");
  } catch (cause) {
    throw damaged(name, cause);
  }
}

async function openZip(location: string, archive: SourceFile, scratch: Scratch): Promise<SourceFile[]> {
  const contents = new Contents(archive);
  const zip = await openPromise(location, { autoClose: false, decodeStrings: false });
  scratch.defer(() => zip.close());
  for await (const entry of zip.eachEntry()) {
    // macOS writes UTF-8 without saying so.
    const written = entry.fileNameRaw.toString(isUtf8(entry.fileNameRaw) ? "utf8" : "latin1");
    if (entry.isEncrypted()) throw contents.refuse("the archive has a password. Unpack it, and give the folder");
    const path = contents.admit(
      written,
      entry.uncompressedSize,
      ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000,
    );
    const name = `${archive.name}/${path}`;
    if (path)
      contents.files.push({ name, path, size: entry.uncompressedSize, read: () => readZipEntry(zip, entry, name) });
  }
  return contents.files;
}

/** A tar file can only be read from its start, so its entries are copied out. Cancelling one may stall the decoder. */
async function openTar(
  chunks: AsyncIterable<Uint8Array>,
  archive: SourceFile,
  scratch: Scratch,
): Promise<SourceFile[]> {
  const contents = new Contents(archive);
  for await (const { header, body } of ReadableStream.from(chunks).pipeThrough(createTarDecoder({ strict: true }))) {
    const path = contents.admit(header.name, header.size, header.type === "symlink" || header.type === "link");
    if (path && (header.type ?? "file") === "file") {
      const location = scratch.newPath();
      await pipeline(body, createWriteStream(location));
      contents.files.push(localFile(location, `${archive.name}/${path}`, path));
    } else await body.pipeTo(new WritableStream());
  }
  return contents.files;
}

async function gunzipped(archive: SourceFile, scratch: Scratch): Promise<SourceFile> {
  const contents = new Contents(archive);
  const location = scratch.newPath();
  const counted = async function* (chunks: AsyncIterable<Uint8Array>) {
    for await (const chunk of chunks) {
      contents.grow(chunk.length);
      yield chunk;
    }
  };
  await pipeline(archive.read(), createGunzip(), counted, createWriteStream(location));
  return { ...localFile(location, archive.name), url: archive.url };
}

const startOf = async (file: SourceFile) => String.fromCharCode(...(await headOf(file)).subarray(0, 262));
const isTar = (start: string) => start.endsWith("ustar") && start.length === 262;

/** The files of a ZIP or tar archive, or else the one file that it is, without gzip's compression. */
export async function unpack(location: string, file: SourceFile, scratch: Scratch): Promise<SourceFile[] | SourceFile> {
  const start = await startOf(file);
  try {
    if (start.startsWith("PK")) return await openZip(location, file, scratch);
    if (isTar(start)) return await openTar(file.read(), file, scratch);
    if (!start.startsWith("\x1f\x8b")) return file;
    // A reader that stops early aborts the pipeline. Any other error reaches the reader through the last stream.
    const inflated = { ...file, read: () => pipe(file.read(), createGunzip(), () => {}) };
    return await (isTar(await startOf(inflated)) ? openTar(inflated.read(), file, scratch) : gunzipped(file, scratch));
  } catch (cause) {
    throw damaged(file.name, cause);
  }
}
