import { gzipSync } from "node:zlib";
import { packTar } from "modern-tar";
import { expect, test } from "vitest";
import { writeSite } from "../support/folders.ts";
import { EXPORTS } from "./samples.ts";
import { filesOf, importText, zip } from "./support.ts";

const [wordPress] = Object.values(EXPORTS.WordPress);
const [ghost] = Object.values(EXPORTS.Ghost);
const cut = (whole: string | Buffer) => whole.slice(0, -40);
const tarOf = (name: string) => packTar([{ header: { name, size: 1 }, body: "x" }]);

test.each([
  ["XML that is cut off", cut(wordPress), /export:\d+: the file breaks off/],
  ["two exports in one file", wordPress + wordPress, /are joined in this file/],
  ["JSON that is cut off", cut(ghost), /export: the file breaks off/],
  [
    "a cut-off outbox in a whole ZIP",
    zip({ "outbox.json": cut(EXPORTS.Mastodon["outbox.json"]) }),
    /outbox.json: .*breaks off/,
  ],
  [
    "a table that is cut off",
    zip({ ...EXPORTS.Substack, "posts.csv": cut(EXPORTS.Substack["posts.csv"]) }),
    /posts.csv:6: .*breaks off/,
  ],
  ["a ZIP that is cut off", cut(zip(EXPORTS.WordPress)), /archive is damaged or breaks off/],
  ["gzip that is cut off", cut(gzipSync(wordPress)), /archive is damaged or breaks off/],
  ["a wrong checksum", zip(EXPORTS.WordPress, { checksum: 1 }), /checksum is wrong/],
  ["a file past its stated size", zip(EXPORTS.WordPress, { size: 100 }), /archive is damaged.*too many bytes/],
  ["a file past the limit", zip(EXPORTS.WordPress, { size: 3 * 2 ** 30 }), /larger than the 2 GiB/],
  ["an archive that would fill the disk", zip(EXPORTS.WordPress, { size: 2 ** 30 }), /200 times its size/],
  [
    "a path above the folder",
    zip({ ...EXPORTS.WordPress, "a/../../b.png": "" }),
    /"a\/..\/..\/b.png" is a path outside/,
  ],
  ["a path from the root", zip({ ...EXPORTS.WordPress, "C:\\b.png": "" }), /is a path outside/],
  ["a tar path above the folder", await tarOf("../b.png"), /is a path outside/],
  ["a link", zip(EXPORTS.WordPress, { mode: 0o120777 }), /is a link/],
  ["Substack's table alone", EXPORTS.Substack["posts.csv"], /posts\/, which has the texts/],
  ["a web page", "<!doctype html><html><p>Hello", /It is a web page/],
  ["other JSON", '{"data": {"rows": []}}', /this is not an RSS, Atom or JSON feed, nor an export/],
  ["an archive of Markdown", zip({ "a.md": "Text" }), /copy those into content/],
  ["an empty file", "", /this is not an RSS/],
])("%s is refused by cause, and no file changes", async (_, contents, cause) => {
  const site = writeSite({ "content/posts/mine.md": "Mine", "static/_redirects": "/a /b\n" });
  const before = filesOf(site);
  await expect(importText(contents, [], site)).rejects.toThrow(cause);
  expect(filesOf(site)).toEqual(before);
});
