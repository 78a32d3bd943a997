import { expect, onTestFinished, test, vi } from "vitest";
import { KEPT_RELEASES, listReleases, rollBack } from "../../src/publish/history.ts";
import { listPreviews, removePreview } from "../../src/publish/previews.ts";
import { openStorage } from "../../src/storage/store.ts";
import { createWorld, publish, served } from "./world.ts";

/** Publishes each name, rolls back at each "<", and gives what is then live. */
async function after(steps: string[], world = createWorld()) {
  for (const step of steps) await (step === "<" ? rollBack(world.publisher()) : publish(world.publisher(), { step }));
  return (await served(world)).step;
}

test.each([
  ["A B < C <", "A"],
  ["A B C < <", "A"],
  ["A B C < D E < <", "B"],
  ["A B C < D < <", "A"],
])("a rollback undoes the live release's publish: %s gives %s", async (steps, live) => {
  expect(await after(steps.split(" "))).toBe(live);
});

test("the release that a rollback returned to is kept for the next one, though it is the oldest", async () => {
  const world = createWorld();
  await after(
    Array.from({ length: KEPT_RELEASES }, (_, at) => `${at}`),
    world,
  );
  await rollBack(world.publisher(), (await listReleases(world.publisher())).at(-1).id);
  expect(await after(["bad", "<"], world)).toBe("0");
  expect(await listReleases(world.publisher())).toHaveLength(KEPT_RELEASES);
});

test("a preview is listed, and removed by its name", async () => {
  const world = createWorld();
  const { previewPath } = await publish(world.publisher(), { a: "1" }, "one");
  await publish(world.publisher(), { a: "2" }, "two");
  await removePreview(world.publisher(), "two");
  expect(await listPreviews(world.publisher())).toMatchObject([{ name: "one", path: previewPath }]);
  await expect(removePreview(world.publisher(), "two")).rejects.toThrow('No preview is named "two"');
});

test("failures of KV and of the pointer's refresh are logged, and the reader is still answered", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const world = createWorld();
  const { release } = await publish(world.publisher(), { a: "1" });
  let failing = /^kv-/;
  const { store } = world.publisher((name, run) => (failing.test(name) ? Promise.reject(new Error("down")) : run()));
  const { precomputed } = openStorage(store);
  await precomputed.put("key", Uint8Array.of(1));
  expect(await precomputed.get("key")).toEqual(Uint8Array.of(1));
  await store.pointer.read(store.bucket);
  failing = /live.json/;
  for (const wait of [2000, 20_000]) {
    world.time += wait;
    const background = [];
    expect((await store.pointer.current(store.bucket, (work) => background.push(work))).live.id).toBe(release);
    await Promise.all(background);
  }
  const pointerFailure = expect.stringMatching(/^Reading live.json from R2 failed: down.*stays in use/);
  expect(warn.mock.calls.flat()).toEqual([
    "Writing precomputed/v1/key to KV failed: down",
    "Reading precomputed/v1/key from KV failed: down",
    pointerFailure,
    pointerFailure,
  ]);
});
