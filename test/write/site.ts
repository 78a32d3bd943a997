import sharp from "sharp";
import { onTestFinished, vi } from "vitest";
import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { API_PATH } from "../../src/publish/protocol.ts";
import { packReader } from "../../src/storage/packs.ts";
import { sourcesOf } from "../../src/storage/store.ts";
import { standInStorage } from "../../src/worker/coordinator.ts";
import { createWorker } from "../../src/worker/worker.ts";
import { createWorld, publish } from "../publish/world.ts";
import { blog } from "../support/blog.ts";
import { newEngine } from "../support/live-site.ts";

export const ORIGIN = "https://example.org";
export const NOW = Date.UTC(2030, 2, 4, 23, 6, 7);
export const SECRET = "the-owner's-secret";
export const MICROPUB = "/_deckle/micropub";

export const picture = (background = "teal") => sharp({ create: { width: 8, height: 6, channels: 3, background } });

export function multipart(...parts) {
  const form = new FormData();
  for (const [name, value] of parts) form.append(name, typeof value === "string" ? value : new File([value], "a.jpg"));
  return form;
}

/** A Micropub client. `get` makes a request, as `fetch` does. */
export function appOf(get, token: string) {
  const send = (body, path = MICROPUB) => {
    const isJson = body?.constructor === Object;
    return get(path, {
      method: body ? "POST" : "GET",
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(isJson && { "content-type": "application/json" }),
      },
      body: isJson ? JSON.stringify(body) : typeof body === "string" ? new URLSearchParams(body) : body,
    });
  };
  /** Gives the Location, and throws if nothing was created. */
  const create = async (body, path?: string) => {
    const response = await send(body, path);
    if (response.status !== 201) throw new Error(`${response.status}: ${await response.text()}`);
    return response.headers.get("location");
  };
  const query = async (search: string) => (await send(undefined, `${MICROPUB}?${search}`)).json();
  return {
    token,
    send,
    create,
    query,
    post: (properties) => create({ type: ["h-entry"], properties }),
    update: (url: string, change) => send({ action: "update", url, ...change }),
    upload: (bytes) => create(multipart(["file", bytes]), "/_deckle/media"),
    source: async (url: string) => (await query(`q=source&url=${encodeURIComponent(url)}`)).properties,
  };
}

/** The Worker and its coordinator in this process, over storage in memory, with a clock that the test sets. */
export async function readOnlySite(files = blog(), variables = {}) {
  vi.useFakeTimers({ toFake: ["Date"], now: NOW });
  onTestFinished(() => void vi.useRealTimers());
  const world = Object.assign(createWorld(), { time: NOW });
  const publisher = { ...world.publisher(), engine: newEngine() };
  const { front, coordinator } = createWorker({
    storage: () => publisher.store,
    toolchain: () => nodeToolchain,
    edgeCache: () => ({ match: async () => undefined, put: async () => {} }),
    sleep: async () => {},
  });
  const background = [];
  const state = { storage: standInStorage(() => {}), waitUntil: (work) => background.push(work) };
  const stub = {
    fetch: (request) => coordinator.fetch(request, env, state),
    renderIfLoaded: (request, sequence) => coordinator.renderIfLoaded(request, sequence, env, state),
    cron: () => coordinator.cron(env, state),
  };
  const env = { DECKLE_TOKEN: SECRET, COORDINATOR: { getByName: () => stub }, DECKLE_PLAN: "paid", ...variables };
  const get = async (url, init?: RequestInit) => {
    const response = await front.fetch(new Request(new URL(url, ORIGIN), init), env, state);
    await Promise.all(background.splice(0));
    return response;
  };
  const admin = (method: string, path: string, fields = {}) => {
    const body = method === "POST" ? JSON.stringify(fields) : undefined;
    const headers = { authorization: `Bearer ${SECRET}`, "content-length": String(body?.length ?? 0) };
    return get(API_PATH + path, { method, headers, body });
  };
  const wait = (milliseconds: number) => {
    world.time += milliseconds;
    vi.setSystemTime(world.time);
  };
  if (files) await publish(publisher, files);
  return {
    world,
    publisher,
    env,
    get,
    admin,
    wait,
    runJob: stub.cron,
    text: async (url, init?: RequestInit) => (await get(url, init)).text(),
    status: async (url, init?: RequestInit) => (await get(url, init)).status,
    async appWith(...scopes: string[]) {
      return appOf(get, (await (await admin("POST", "/tokens", { name: "app", scopes })).json()).token);
    },
    /** The live release's source files, as text. */
    async files() {
      const { bucket, pointer } = publisher.store;
      const reader = packReader(bucket);
      const all = (await Promise.all(sourcesOf((await pointer.read(bucket)).live).map(reader.readShard))).flat();
      const read = all.map(async ({ path, ref }) => [path, Buffer.from(await reader.read(ref)).toString()]);
      return Object.fromEntries((await Promise.all(read)).filter(([path]) => !path.startsWith(".deckle/")));
    },
  };
}

/** With writing on, and an app that may do everything. `added` gives the files that differ from those it began with. */
export async function writableSite(files = blog(), variables = {}) {
  const site = await readOnlySite(files, variables);
  return {
    ...site,
    app: await site.appWith("create", "update", "delete", "media"),
    added: async () =>
      Object.fromEntries(Object.entries(await site.files()).filter(([path, text]) => files[path] !== text)),
  };
}
