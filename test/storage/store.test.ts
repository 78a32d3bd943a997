import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openFolder } from "../../src/folder/open.ts";
import { scanFolder } from "../../src/folder/scan.ts";
import { StorageError } from "../../src/storage/bucket.ts";
import { packReader, packWriter, streamBlob } from "../../src/storage/packs.ts";
import { decodeShard, splitIntoShards } from "../../src/storage/shards.ts";
import { createWorld, publish } from "../publish/world.ts";
import { writeSite } from "../support/folders.ts";

const text = (bytes: Uint8Array) => Buffer.from(bytes).toString();

test("reads in one tick are merged, and large blobs rest alone and stream by range", async () => {
  const world = createWorld();
  const { bucket } = world.publisher().store;
  const writer = packWriter(bucket, "owner");
  const refs = ["one", "", "x".repeat(1 << 20), "three"].map((content) => writer.add(Buffer.from(content)));
  await writer.flush();
  expect(world.keys("packs/")).toHaveLength(2);
  world.log.length = 0;
  const read = await Promise.all([refs[3], refs[0], refs[1]].map(packReader(bucket).read));
  expect([read.map(text), world.log.length]).toEqual([["three", "one", ""], 1]);
  expect(await new Response(await streamBlob(bucket, refs[3], { offset: 1, length: 2 })).text()).toBe("hr");
  await expect(packReader(bucket).read(["absent", 0, 1])).rejects.toBeInstanceOf(StorageError);
});

test("shards hold about 512 files, and never over 2,048", () => {
  const paths = Array.from({ length: 100_000 }, (_, i) => `content/posts/${i}.md`).sort();
  const sizes = splitIntoShards(paths.map((path) => ({ path, id: "" }))).map((shard) => shard.length);
  expect(Math.abs(100_000 / sizes.length - 512)).toBeLessThan(100);
  expect(Math.max(...sizes)).toBe(2048);
});

test("a format from a newer Deckle is named", () => {
  expect(() => decodeShard(Buffer.from('{"version":2}'))).toThrow("a newer Deckle");
});

test("an isolate reads the pointer once, refreshes it after 1 s, waits after 10 s, and outlasts R2", async () => {
  const world = createWorld();
  const writer = world.publisher();
  const next = async () => (await publish(writer, { a: "" })).release;
  let isDown = false;
  const { store } = world.publisher((_, operation) => (isDown ? Promise.reject(new Error("down")) : operation()));
  const background = [];
  const liveAfter = async (ms: number) => {
    await Promise.all(background);
    world.time += ms;
    return (await store.pointer.current(store.bucket, (work) => background.push(work))).live.id;
  };

  const first = await next();
  expect(writer.store.pointer.peek().live.id).toBe(first);
  world.log.length = 0;
  expect([await liveAfter(0), await liveAfter(999), world.log]).toEqual([first, first, ["get live.json"]]);
  const second = await next();
  expect([await liveAfter(1), await liveAfter(0)]).toEqual([first, second]);
  const third = await next();
  expect(await liveAfter(10_000)).toBe(third);
  isDown = true;
  expect(await liveAfter(60_000)).toBe(third);
});

describe("a folder", () => {
  const pathsOf = (dir: string, options = {}) => scanFolder(dir, options).map(({ path }) => path);

  test("leaves out secrets and Hugo's output, and composes accents", () => {
    const left = [".env", ".git/config", "static/.env", "static/.well-known/.env", "public/a", "resources/_gen/a"];
    const kept = ["content/public/a.md", "static/.well-known/security.txt"];
    const dir = writeSite(Object.fromEntries([...left, ...kept, "cafe\u0301.md"].map((path) => [path, ""])));
    expect(pathsOf(dir)).toEqual(["café.md", ...kept]);
  });

  test("follows links only inside the site", () => {
    const dir = writeSite({ "site/shared/a": "", "site/.env": "", outside: "" });
    const links = { folder: "shared", out: "../outside", env: ".env", "shared/up": "..", nowhere: "absent" };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(dir, "site", path));
    const warned = [];
    expect(pathsOf(join(dir, "site"), { warn: (_, { file }) => warned.push(file) })).toEqual(["folder/a", "shared/a"]);
    expect(warned.sort()).toEqual(["env", "folder/up", "nowhere", "out", "shared/up"]);
  });

  test("brings only the packages that it mounts or imports", () => {
    const dir = writeSite({
      "hugo.toml": '[[module.mounts]]\nsource = "node_modules/@a/icons/svg"',
      "assets/main.js": 'import x from "used/part";',
      "node_modules/@a/icons/svg/a.svg": "",
      "node_modules/used/package.json": '{"dependencies": {"indirect": "1"}}',
      "node_modules/indirect/index.js": "",
      "node_modules/wrangler/index.js": "",
      "functions/api.js": 'import "wrangler";',
    });
    const packages = pathsOf(dir).flatMap((path) => path.split("node_modules/")[1] ?? []);
    expect(packages).toEqual(["@a/icons/svg/a.svg", "indirect/index.js", "used/package.json"]);
  });

  test("opens as a tree with git's blob ids", async () => {
    const { tree, storage, writer } = openFolder(writeSite({ a: "hello\n" }));
    const [file] = await storage.blobs.readShard(tree[0]);
    expect([file.id, text(await storage.blobs.read(file.ref))]).toEqual([
      "ce013625030ba8dba906f756967f9e9ca394464a",
      "hello\n",
    ]);
    const ref = writer.add(Buffer.from("made"));
    await writer.flush();
    expect(text(await storage.blobs.read(ref))).toBe("made");
  });
});

test("a folder's output and its themes' showcases are left out, unless they are mounted", () => {
  const files = {
    "hugo.yaml": "PublishDir: ./docs/",
    "config/staging/hugo.toml": 'publishDir = "out/staging"\ncontentDir = "themes/b/exampleSite/content"',
    "out/notes.txt": "",
    "themes/a/static/images/logo.png": "",
    "themes/b/exampleSite/content/a.md": "",
    "themes/b/hugo.toml": '[[module.mounts]]\nsource = "images"\ntarget = "static"',
    "themes/b/images/logo.png": "",
  };
  const extras = ["docs/index.html", "out/staging/a.html", "themes/a/exampleSite/a.md", "themes/a/images/tn.png"];
  const folder = writeSite({ ...files, ...Object.fromEntries(extras.map((path) => [path, ""])) });
  expect(scanFolder(folder).map(({ path }) => path)).toEqual(Object.keys(files).sort());
});
