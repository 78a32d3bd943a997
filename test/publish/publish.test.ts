import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { collectGarbage } from "../../src/publish/garbage.ts";
import { KEPT_RELEASES, listReleases, rollBack } from "../../src/publish/history.ts";
import { parseTicket } from "../../src/publish/pending.ts";
import { encodeBatch } from "../../src/publish/protocol.ts";
import { readStatus } from "../../src/publish/status.ts";
import { beginUpload, finishUpload, uploadBatch } from "../../src/publish/upload.ts";
import { blobId } from "../../src/storage/ids.ts";
import { openStorage, readRelease } from "../../src/storage/store.ts";
import { contentsOf, createWorld, posts, publish, served, upload, writesIn } from "./world.ts";

const HOUR = 3_600_000;

describe("publishing", () => {
  test("an edit sends one file and reads one shard, and a rename sends none", async () => {
    const world = createWorld();
    const site = posts(5000);
    await publish(world.publisher(), site);
    const edited = { ...site, "content/post-7.md": "edited" };
    world.log.length = 0;
    const finish = await upload(world.publisher(), edited);
    expect(world.log.filter((name) => name.startsWith("get packs/"))).toHaveLength(2);
    expect((await finish()).changes).toMatchObject([{ kind: "add", path: "content/post-7.md" }]);
    const written = world.log.filter((name) => name.startsWith("put"));
    expect(new Set(written).size, "R2 takes one write a second to a key").toBe(written.length);

    const { "content/post-9.md": moved, ...rest } = edited;
    const { changes } = await publish(world.publisher(), { ...rest, "zebra.md": moved });
    expect(changes.map(({ kind }) => kind)).toEqual(["copy", "remove"]);
    expect(await served(world)).toEqual({ ...rest, "zebra.md": moved });
  });

  test("a series of edits gives the same site as one fresh publish", async () => {
    const edit = fc.record({ from: fc.nat(2500), count: fc.nat(900), text: fc.option(fc.constantFrom("a", "b", "")) });
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 5 }), async (edits) => {
      const world = createWorld();
      const site = posts(1500);
      for (const { from, count, text } of edits) {
        for (let i = from; i < from + count; i++) {
          if (text === null) delete site[`content/post-${i}.md`];
          else site[`content/post-${i}.md`] = text;
        }
        // Finishing checks the tree against shards cut afresh.
        await publish(world.publisher(), site);
      }
      expect(await served(world)).toEqual(site);
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test("many edits do not scatter a shard over many packs", async () => {
    const world = createWorld();
    const site = posts(60);
    for (let i = 0; i < 50; i++)
      await publish(world.publisher(), Object.assign(site, { [`content/post-${i}.md`]: `v${i}` }));
    world.log.length = 0;
    expect(await served(world)).toEqual(site);
    expect(world.log.length).toBeLessThan(14);
  });

  test("a refused site leaves the old release live, shows in status, and is not sent again", async () => {
    const world = createWorld();
    await publish(world.publisher(), { a: "1" });
    world.time++;
    await expect(publish(world.publisher(), { ...posts(9), broken: "" })).rejects.toThrow("broken:3: mend it");
    expect(await served(world)).toEqual({ a: "1" });
    const status = await readStatus(world.publisher());
    expect(status).toMatchObject({ failures: [{ position: { file: "broken", line: 3 } }], unfinished: undefined });
    world.time++;
    expect((await publish(world.publisher(), posts(9))).changes).toEqual([{ kind: "remove", path: "broken" }]);
    expect((await readStatus(world.publisher())).failures).toEqual([]);
  });

  test.each([
    ["a", "0".repeat(40), "changed while it was being sent"],
    [".env", blobId(Buffer.from("x")), "not a path"],
    ["a/../b", blobId(Buffer.from("x")), "not a path"],
    ["/a", blobId(Buffer.from("x")), "not a path"],
    ["e\u0301", blobId(Buffer.from("x")), "not a path"],
  ])("the Worker refuses %s with id %s", async (path, id, message) => {
    const publisher = createWorld().publisher();
    const ticket = parseTicket((await beginUpload(publisher, { files: 1 })).ticket);
    const body = encodeBatch([{ kind: "add", path, id, size: 1 }], [Buffer.from("x")]);
    await expect(uploadBatch(publisher, ticket, body)).rejects.toThrow(message);
    await expect(finishUpload(publisher, ticket, "another tree")).rejects.toThrow("not those that were announced");
  });

  test("finishing twice makes one release", async () => {
    const world = createWorld();
    const finish = await upload(world.publisher(), { a: "1" });
    expect((await finish()).release).toBe((await finish()).release);
    expect(await listReleases(world.publisher())).toHaveLength(1);
  });

  test("a preview keeps its address and leaves the live site alone", async () => {
    const world = createWorld();
    await publish(world.publisher(), { a: "1" });
    const { previewPath } = await publish(world.publisher(), { a: "2" }, "redesign");
    expect(previewPath).toMatch(/^\/_deckle\/preview\/[\da-f]{32}\/$/);
    expect((await publish(world.publisher(), { a: "3" }, "redesign")).previewPath).toBe(previewPath);
    expect([await served(world), await served(world, "redesign")]).toEqual([{ a: "1" }, { a: "3" }]);
  });

  test("rollback goes back one release at a time, or to the one named", async () => {
    const world = createWorld();
    const ids = [];
    for (const a of "123") ids.push((await publish(world.publisher(), { a })).release);
    for (const a of "21") {
      await rollBack(world.publisher());
      expect(await served(world)).toEqual({ a });
    }
    await expect(rollBack(world.publisher())).rejects.toThrow("no earlier release");
    await expect(rollBack(world.publisher(), "nonsense")).rejects.toThrow("deckle releases");
    await rollBack(world.publisher(), ids[2]);
    expect(await served(world)).toEqual({ a: "3" });
  });
});

describe("garbage collection", () => {
  const publishMany = async (world, count) => {
    for (let i = 0; i < count; i++) await publish(world.publisher(), { a: `filler ${i}` });
    world.time += 60_000;
  };

  test("removes dead releases with their results, keeps the rest whole, and then idles", async () => {
    const world = createWorld();
    const publisher = world.publisher();
    const { release } = await publish(publisher, { a: "doomed", b: "also" });
    await publish(publisher, { a: "previewed", b: "also" }, "p");
    const { derived, precomputed } = openStorage(publisher.store);
    await Promise.all([derived.put(`${release}/x`, Buffer.from("x")), derived.put("shared", Buffer.from("x"))]);
    await precomputed.put(`${release}/${"long".repeat(200)}`, Buffer.from("x"));
    await publishMany(world, KEPT_RELEASES + 3);
    expect(await collectGarbage(publisher)).toEqual({ done: true });

    expect(world.keys("releases/")).toHaveLength(KEPT_RELEASES + 1);
    expect(world.keys("packs/")).toHaveLength(2 * (KEPT_RELEASES + 1) + 1);
    expect([world.keys("derived/").length, world.keys("precomputed/").length, world.values.size]).toEqual([1, 0, 0]);
    expect(await served(world, "p")).toEqual({ a: "previewed", b: "also" });
    for (const { id } of await listReleases(publisher)) {
      expect(await contentsOf(publisher, await readRelease(publisher.store.bucket, id))).toHaveProperty("a");
    }
    world.log.length = 0;
    await collectGarbage(publisher);
    expect(world.log).toEqual(["get live.json", "list releases/", "list drafts/"]);
  });

  test("spares what an unfinished publish builds on", async () => {
    const world = createWorld();
    await publish(world.publisher(), { a: "old", b: "old too" });
    const finish = await upload(world.publisher(), { a: "new", b: "old too" });
    await publishMany(world, KEPT_RELEASES + 2);
    await collectGarbage(world.publisher());
    await finish();
    expect(await served(world)).toEqual({ a: "new", b: "old too" });
  });

  test("removes an abandoned publish, which can then not finish", async () => {
    const world = createWorld();
    const finish = await upload(world.publisher(), { a: "1" });
    expect((await readStatus(world.publisher())).unfinished).toMatchObject({ stage: "importing" });
    world.log.length = 0;
    await collectGarbage(world.publisher());
    expect(writesIn(world.log)).toEqual([]);
    world.time += 7 * HOUR;
    await collectGarbage(world.publisher());
    expect(world.keys("")).toEqual([]);
    await expect(finish()).rejects.toThrow("expired");
  });
});
