import { expect, test } from "vitest";
import { EngineCaches } from "../../src/render/engine-caches.ts";
import { MemoryBudget } from "../../src/support/memory-budget.ts";

const MEGABYTE = 1 << 20;
const IDS = ["a", "b", "c", "d", "e"];

function cachesWithEditionsOf(pages) {
  const caches = new EngineCaches({ memory: new MemoryBudget(48 * MEGABYTE) }, 4);
  const editions = IDS.map((id) => ({ editionKey: { id }, project: { pageTree: { entries: { length: pages } } } }));
  for (const edition of editions) caches.keepEdition(edition);
  return { caches, editions, kept: () => IDS.filter((id) => caches.editions.get(id)).join("") };
}

test.each([
  [100, "abcde"],
  [12_000, "cde"],
  [100_000, "e"],
])("of five editions of %i pages, it keeps %s", (pages, ids) => {
  expect(cachesWithEditionsOf(pages).kept()).toBe(ids);
});

test("an output that holds very much text takes the room of other editions and of cached files", () => {
  const { caches, editions, kept } = cachesWithEditionsOf(100);
  caches.needs.set("file", { value: "" }, 10 * MEGABYTE);
  caches.makeRoom(editions[1], MEGABYTE);
  expect([kept(), caches.needs.weight]).toEqual(["abcde", 10 * MEGABYTE]);
  caches.makeRoom(editions[1], 40 * MEGABYTE);
  expect([kept(), caches.needs.weight]).toEqual(["b", 0]);
});
