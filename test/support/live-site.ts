import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { createEngine } from "../../src/engine/engine.ts";
import { requestContext } from "../../src/render/request-context.ts";
import { IndexStore } from "../../src/search/head.ts";
import { openStorage } from "../../src/storage/store.ts";
import { type Around, createWorld, publish, type Site } from "../publish/world.ts";

export const newEngine = () => createEngine({ toolchain: nodeToolchain });

/** A site in the real engine, over storage and a clock in memory. `world.log` has every storage operation. */
export async function liveSite(files: Site, time?: number) {
  const world = createWorld();
  world.time = time ?? world.time;
  const publisher = { ...world.publisher(), engine: newEngine() };
  const open = async (audience = "public", around?: Around) => {
    const { store } = world.publisher(around);
    const { live } = await store.pointer.read(store.bucket);
    const context = requestContext(openStorage(store));
    const edition = publisher.engine.open(live, { now: world.time, audience });
    return { edition, context, bucket: store.bucket, index: new IndexStore(store.bucket) };
  };
  const site = {
    world,
    publisher,
    open,
    /** Forgets all that an isolate would. */
    restart() {
      publisher.engine = newEngine();
    },
    publish: (next: Site) => publish(publisher, next),
    async get(path: string) {
      const { edition, context } = await open();
      return { ...(await edition.respond(context, path)), warnings: context.warnings };
    },
    async search(query: string, language?: string, page?: number) {
      const { edition, context, index } = await open();
      return edition.search(context, index, query, language, page);
    },
    urls: async (query: string, language?: string) =>
      (await site.search(query, language)).results.map(({ url }) => url),
    /** True if nothing was left to do. */
    async indexStep(around?: Around) {
      const { edition, context, index } = await open("public", around);
      return edition.updateSearch(context, index);
    },
    async index() {
      for (let step = 0; step < 100; step++) if (await site.indexStep()) return;
      throw new Error("indexing does not end");
    },
  };
  await site.publish(files);
  return site;
}
