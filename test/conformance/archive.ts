import { Buffer, isUtf8 } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/*
 * An archive is a folder as one text file. A line such as `-- content/a.md --` starts each file, and what stands
 * before the first is a comment. A note in brackets after the name marks a file that cannot stand as it is.
 */

export type Files = Record<string, Buffer>;

const HEADER = /^-- (.+?)(?: \((base64|no final newline)\))? --\n/m;

export function unpack(archive: string): Files {
  const parts = archive.split(HEADER);
  const files: Files = {};
  for (let at = 1; at < parts.length; at += 3) {
    const [path = "", note, text = ""] = parts.slice(at, at + 3);
    files[path] = note === "base64" ? Buffer.from(text, "base64") : Buffer.from(note ? text.slice(0, -1) : text);
  }
  return files;
}

export function pack(comment: string, files: Files): string {
  const entries = Object.entries(files).map(([path, bytes]) => {
    const text = bytes.toString();
    if (!isUtf8(bytes) || /[\0\r]/.test(text) || HEADER.test(text)) {
      return `-- ${path} (base64) --\n${bytes.toString("base64")}\n`;
    }
    return text.endsWith("\n") ? `-- ${path} --\n${text}` : `-- ${path} (no final newline) --\n${text}\n`;
  });
  return `${comment}\n${entries.join("")}`;
}

export const archivePath = (folder: "sites" | "hugo", name: string): string =>
  join(import.meta.dirname, folder, `${name}.txt`);

export const readArchive = (folder: "sites" | "hugo", name: string): Files =>
  unpack(readFileSync(archivePath(folder, name), "utf8"));

export const siteNames = (): string[] =>
  readdirSync(join(import.meta.dirname, "sites")).map((file) => file.replace(/\.txt$/, ""));
