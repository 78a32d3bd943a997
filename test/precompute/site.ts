import { onTestFinished, vi } from "vitest";
import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { rollBack } from "../../src/publish/history.ts";
import { readStatus } from "../../src/publish/status.ts";
import { createWorker } from "../../src/worker/worker.ts";
import { createWorld, publish, type Site, type World } from "../publish/world.ts";
import { sourceOf } from "../support/blog.ts";
import { newEngine } from "../support/live-site.ts";

export const NOW = Date.UTC(2030, 0, 1);

/** A new isolate, with no edge cache. `waits` is the longest chain of storage calls that its last request made. */
export function isolateOf(world: World) {
  const background = [];
  const context = { waitUntil: (work) => background.push(work) };
  const state = { waits: 0 };
  const { store } = world.publisher(async (_, operation) => {
    const depth = state.waits + 1;
    await new Promise(setImmediate);
    state.waits = Math.max(state.waits, depth);
    return operation();
  });
  const { front: worker } = createWorker({
    storage: () => store,
    toolchain: () => nodeToolchain,
    edgeCache: () => ({ match: async () => undefined, put: async () => {} }),
    sleep: async () => {},
  });
  return {
    async get(path: string, headers = {}) {
      state.waits = 0;
      const response = await worker.fetch(
        new Request(`https://example.org${encodeURI(path)}`, { headers }),
        {},
        context,
      );
      const body = Buffer.from(await response.arrayBuffer()).toString();
      const { waits } = state;
      await Promise.all(background.splice(0));
      const kept = [...response.headers].filter(([name]) => name !== "server-timing");
      return { source: sourceOf(response), waits, status: response.status, headers: Object.fromEntries(kept), body };
    },
    async runJob() {
      await worker.scheduled({}, {}, context);
    },
    async step() {
      const request = new Request("https://example.org/_deckle/jobs", {
        method: "POST",
        headers: { authorization: "Bearer token" },
      });
      return (await (await worker.fetch(request, { DECKLE_TOKEN: "token" }, context)).json()).done;
    },
  };
}

/** A site whose clock the test sets. Each `get` is the first request of a new isolate. */
export async function storedSite(files: Site) {
  vi.useFakeTimers({ toFake: ["Date"], now: NOW });
  onTestFinished(() => void vi.useRealTimers());
  const world = Object.assign(createWorld(), { time: NOW });
  const publisher = { ...world.publisher(), engine: newEngine() };
  const job = isolateOf(world);
  const site = {
    world,
    job,
    publisher,
    publish: (next: Site) => publish(publisher, next),
    rollBack: () => rollBack(publisher),
    status: async () => (await readStatus(publisher)).pages,
    get: (path: string, headers = {}) => isolateOf(world).get(path, headers),
    wait(milliseconds: number) {
      world.time += milliseconds;
      vi.setSystemTime(world.time);
    },
    /** An isolate over a copy of the storage that lacks the stored pages. */
    withoutStore() {
      const copy = createWorld(world);
      copy.objects.delete("pages/v1/index");
      return isolateOf(copy);
    },
  };
  await site.publish(files);
  await job.runJob();
  return site;
}
