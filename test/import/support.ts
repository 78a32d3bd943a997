import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join, relative } from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { onTestFinished, vi } from "vitest";
import { command } from "../../src/cli/commands/import.ts";
import { splitFrontMatter } from "../../src/data/front-matter.ts";
import { type SiteFiles, scratchFolder, writeSite } from "../support/folders.ts";

export const fileOf = (contents: string | Uint8Array, name = "export") => join(writeSite({ [name]: contents }), name);

/** Every file under a folder, by its path. */
export function filesOf(folder: string): Record<string, Buffer> {
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  const paths = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.sort().map((path) => [relative(folder, path), readFileSync(path)]));
}

function readPage(path: string, text: string) {
  const fields = Object.fromEntries(splitFrontMatter(text, path).data);
  return { path, fields, body: text.slice(text.indexOf("\n---\n") + 5).trim() };
}

/** Runs `deckle import` in this process. `pages` are in the order of their paths, which are within content/. */
export async function runImport(source: string, flags: string[] = [], site = scratchFolder()) {
  const printed = { log: [] as string[], error: [] as string[] };
  const spies = (["log", "error"] as const).map((name) =>
    vi.spyOn(console, name).mockImplementation((text) => printed[name].push(text.replaceAll(`${site}/`, ""))),
  );
  try {
    await command("import", "", [source, site, ...flags]);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  const files = filesOf(site);
  const pages = Object.entries(files)
    .filter(([path]) => /^content\/.*\.md$/.test(path))
    .map(([path, bytes]) => readPage(path.slice("content/".length), String(bytes)));
  const redirects = String(files["static/_redirects"] ?? "")
    .split("\n")
    .filter(Boolean);
  return { site, files, pages, redirects, summary: printed.log.join("\n"), messages: printed.error };
}

export const importText = (text: string | Uint8Array, flags?: string[], site?: string) =>
  runImport(fileOf(text), flags, site);

export const rss = (...items: string[]) =>
  `<rss version="2.0" xmlns:c="http://purl.org/rss/1.0/modules/content/"><channel><link>https://example.org/</link>
  ${items.map((item) => `<item>${item}</item>`).join("")}</channel></rss>`;

/** Little-endian numbers, each given as its width in bytes and its value. */
function numbers(...fields: [width: number, value: number][]): Buffer {
  return Buffer.concat(
    fields.map(([width, value]) => {
      const bytes = Buffer.alloc(width);
      bytes.writeUIntLE(value, 0, width);
      return bytes;
    }),
  );
}

/** A ZIP file. `stated` replaces what it says of each entry, to make a faulty one. */
export function zip(files: SiteFiles, stated: { size?: number; checksum?: number; mode?: number } = {}): Buffer {
  const [entries, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [path, contents] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(contents)];
    const packed = deflateRawSync(bytes);
    const common = Buffer.concat([
      numbers([2, 20], [2, 0], [2, 8], [4, 0], [4, stated.checksum ?? crc32(bytes)]),
      numbers([4, packed.length], [4, stated.size ?? bytes.length], [2, name.length], [2, 0]),
    ]);
    const place = numbers([6, 0], [2, 0], [2, stated.mode ?? 0o100644], [4, offset]);
    directory.push(Buffer.concat([numbers([4, 0x02014b50], [2, 0x314]), common, place, name]));
    const entry = Buffer.concat([numbers([4, 0x04034b50]), common, name, packed]);
    entries.push(entry);
    offset += entry.length;
  }
  const [list, count] = [Buffer.concat(directory), directory.length];
  const end = numbers([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, list.length], [4, offset], [2, 0]);
  return Buffer.concat([...entries, list, end]);
}

/** Bytes that begin as a PNG file does, and end in a label that tells them from others. */
export const png = (label = "") => Buffer.from(`\x89PNG\r\n\x1a\n${label}`, "latin1");

type Answer = string | Uint8Array | { status?: number; headers?: Record<string, string>; body?: string | Uint8Array };

/** The blog's old host, on loopback. A URL without an answer is a 404. */
export async function oldHost(answers: Record<string, Answer | (() => Answer | Promise<Answer>)> = {}) {
  const asked: string[] = [];
  const server = createServer(async ({ url = "" }, response) => {
    asked.push(url);
    const known = answers[url];
    const answer = (typeof known === "function" ? await known() : known) ?? { status: 404 };
    const whole = typeof answer === "string" || answer instanceof Uint8Array ? { body: answer } : answer;
    response.writeHead(whole.status ?? 200, whole.headers).end(whole.body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, answers, asked };
}
