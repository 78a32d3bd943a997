import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { publishFolder } from "../../src/cli/remote/publish-client.ts";
import { pullFolder } from "../../src/cli/remote/pull-client.ts";
import { scanFolder } from "../../src/folder/scan.ts";
import { rollBack } from "../../src/publish/history.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";
import { serveApi } from "./serve-api.ts";
import { createWorld, posts, publish } from "./world.ts";

async function published(...sites) {
  const publisher = createWorld().publisher();
  const ids = [];
  for (const site of sites) ids.push((await publish(publisher, site)).release);
  return { publisher, ids, remote: await serveApi(publisher) };
}

const textAt = (folder, path) => readFileSync(join(folder, path), "utf8");
const idsIn = (folder) => scanFolder(folder).map(({ path, id }) => [path, id]);

test("a lost folder comes back byte for byte, and a second pull writes nothing", async () => {
  const { remote } = await published();
  const source = writeSite({
    ...posts(700),
    "static/film.bin": randomBytes(5 << 20),
    "static/a & b?#%.bin": randomBytes(300),
    "static/.well-known/empty": "",
    "content/日本.md": Buffer.from("\ufeffline\r\n", "utf16le"),
  });
  await publishFolder(remote, source);
  const folder = join(scratchFolder(), "new/blog");
  expect((await pullFolder(remote, folder)).written).toHaveLength(704);
  expect(idsIn(folder)).toEqual(idsIn(source));
  expect(await pullFolder(remote, folder)).toMatchObject({ written: [], conflicts: [], extra: [] });
});

test("a file that is only out of date is brought up to date, and a local change is kept unless forced", async () => {
  const first = { stale: "1", edited: "1", deleted: "1" };
  const { remote } = await published(first, { stale: "2", edited: "1" }, { stale: "3", edited: "1", added: "1" });
  const folder = writeSite({ ...first, edited: "mine", unpublished: "mine" });
  expect(await pullFolder(remote, folder)).toMatchObject({
    written: ["added", "stale"],
    conflicts: ["edited"],
    extra: ["deleted", "unpublished"],
  });
  expect([textAt(folder, "stale"), textAt(folder, "edited")]).toEqual(["3", "mine"]);
  expect(await pullFolder(remote, folder, { force: true })).toMatchObject({ written: ["edited"], conflicts: [] });
  expect([textAt(folder, "edited"), textAt(folder, "unpublished")]).toEqual(["1", "mine"]);
});

test("work that was rolled back counts as a local change", async () => {
  const { remote, publisher } = await published({ a: "1" }, { a: "2" });
  await rollBack(publisher);
  expect(await pullFolder(remote, writeSite({ a: "2" }))).toMatchObject({ written: [], conflicts: ["a"] });
});

test("a kept release is pulled by its id, and any other is refused by name", async () => {
  const { remote, ids } = await published({ a: "1" }, { a: "2" });
  const folder = scratchFolder();
  await pullFolder(remote, folder, { release: ids[0] });
  expect(textAt(folder, "a")).toBe("1");
  await expect(pullFolder(remote, folder, { release: "nope" })).rejects.toThrow("No release nope is kept");
  await expect(pullFolder((await published()).remote, folder)).rejects.toThrow("Nothing has been published yet");
});

test("nothing is written through a link that leads out, or over a folder, even if forced", async () => {
  const { remote } = await published({ "out/a": "1", link: "1", folder: "1", "file/a": "1" });
  const outside = writeSite({ target: "theirs" });
  const folder = writeSite({ "folder/a": "mine", file: "mine" });
  symlinkSync(outside, join(folder, "out"));
  symlinkSync(join(outside, "target"), join(folder, "link"));
  const { conflicts } = await pullFolder(remote, folder, { force: true });
  expect(conflicts).toEqual(["file/a", "folder", "link", "out/a"]);
  expect([readdirSync(outside), textAt(outside, "target")]).toEqual([["target"], "theirs"]);
});
