import { expect, test } from "vitest";
import { createWorld } from "../publish/world.ts";

// The codes and their wording: https://developers.cloudflare.com/r2/api/error-codes/
const ERRORS = [
  "We encountered an internal error. Please try again. (10001)",
  "Please look at https://www.cloudflarestatus.com for issues or contact customer support. (10043)",
  "Reduce your rate of simultaneous reads on the same object. (10058)",
];
const bytes = Buffer.from("text");

/** A bucket that holds `a`, and whose next calls fail. */
async function failing(message: string, times: number, { takesEffect = false } = {}) {
  const world = createWorld();
  await world.publisher().store.bucket.put("a", bytes);
  world.log.length = 0;
  const { bucket } = world.publisher((_, operation) => {
    if (times-- <= 0) return operation();
    if (takesEffect) operation();
    throw new Error(message);
  }).store;
  return { world, bucket };
}

const CALLS = {
  get: async (bucket) => expect(Buffer.from((await bucket.get("a")).bytes)).toEqual(bytes),
  getIfChanged: async (bucket) => expect(await bucket.getIfChanged("a", "other")).toHaveProperty("etag"),
  stream: async (bucket) =>
    expect(await new Response(await bucket.stream("a", { offset: 1, length: 2 })).text()).toBe("ex"),
  list: async (bucket) => expect(await bucket.list("")).toEqual(["a"]),
  delete: async (bucket) => expect([await bucket.delete(["a"]), await bucket.list("")]).toEqual([undefined, []]),
  put: async (bucket) => expect([await bucket.put("b", bytes), await bucket.list("b")]).toEqual([undefined, ["b"]]),
  swap: async (bucket) => expect(await bucket.swap("b", bytes, undefined)).toBeDefined(),
};

test.each(Object.keys(CALLS))("%s outlasts two passing errors", async (name) => {
  for (const message of ERRORS) await CALLS[name]((await failing(message, 2)).bucket);
});

test("a third passing error is given up on, and so is the first of any other kind", async () => {
  const [passing, other] = [await failing(ERRORS[0], 3), await failing("Access Denied (10003)", 1)];
  await expect(passing.bucket.get("a")).rejects.toThrow("Reading a from R2 failed");
  await expect(other.bucket.get("a")).rejects.toThrow("10003");
  expect([passing.world.log.length, other.world.log.length]).toEqual([3, 1]);
});

test("a conditional write that was made, though R2 reported an error, has won", async () => {
  const { world, bucket } = await failing(ERRORS[0], 1, { takesEffect: true });
  expect(await bucket.swap("b", bytes, undefined)).toBe(world.objects.get("b").etag);
  const lost = await failing(ERRORS[0], 1, { takesEffect: true });
  expect(await lost.bucket.swap("a", Buffer.from("other"), undefined)).toBeUndefined();
});
