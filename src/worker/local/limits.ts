import type { ImagesBinding } from "@cloudflare/workers-types";
import { bindingObjection } from "../../assets/images/binding-limits.ts";
import type { CacheApi } from "../cache/edge-cache.ts";
import type { ObjectStorage } from "../coordinator.ts";
import type { Env } from "../services.ts";
import { interceptImages, streamOf } from "./images.ts";
import { intercept } from "./intercept.ts";
import type { Meter } from "./meter.ts";

/*
 * Makes calls fail as they would on Cloudflare. Miniflare itself refuses keys and values that are too long.
 * https://developers.cloudflare.com/workers/platform/limits/
 */

declare const caches: { readonly default: CacheApi };

const LARGEST_REQUEST = 100_000_000;
const KV_QUOTAS = { get: "kvReads", put: "kvWrites", delete: "kvDeletes" } as const;

function limitedBucket(bucket: Env["BUCKET"], meter: Meter): Env["BUCKET"] {
  return intercept(bucket, async (method, [key], call) => {
    meter.countCall("storageCalls");
    if (method !== "delete") meter.countToday(method === "get" ? "r2Reads" : "r2Writes");
    if (method !== "put") return call();
    if (!meter.countWrite(`r2 ${key}`)) {
      throw new Error("put: Reduce your concurrent request rate for the same object. (10058)");
    }
    const written = await call();
    if (!written) meter.forgetWrite(`r2 ${key}`);
    return written;
  });
}

function limitedKv(kv: Env["KV"], meter: Meter): Env["KV"] {
  return intercept(kv, async (method, [key], call) => {
    meter.countCall("storageCalls");
    const quota = KV_QUOTAS[method as keyof typeof KV_QUOTAS];
    if (!meter.countToday(quota)) throw new Error(`KV ${method}() limit exceeded for the day.`);
    if (method === "put" && !meter.countWrite(`kv ${key}`)) throw new Error("KV PUT failed: 429 Too Many Requests");
    return call();
  });
}

function limitedImages(images: ImagesBinding, meter: Meter): ImagesBinding {
  return interceptImages(images, async ({ source, run }) => {
    const info = await images.info(streamOf(source));
    const size = "width" in info ? info : { width: 0, height: 0 };
    const objection = bindingObjection({ ...size, format: info.format.replace("image/", ""), bytes: source.size });
    if (objection) throw new Error(`IMAGES_TRANSFORM_ERROR 9412: ${objection}`);
    if (!meter.countToday("imageTransformations")) throw new Error("IMAGES_TRANSFORM_ERROR 9422: usage limit reached");
    return run();
  });
}

export function withLimits(env: Env, meter: Meter): Env {
  const { BUCKET, KV, IMAGES } = env;
  return {
    ...env,
    BUCKET: limitedBucket(BUCKET, meter),
    KV: limitedKv(KV, meter),
    IMAGES: limitedImages(IMAGES, meter),
  };
}

export function limitedObjectStorage(storage: ObjectStorage, meter: Meter): ObjectStorage {
  return intercept(storage, async (method, _, call) => {
    const isWrite = method !== "get" && method !== "sync";
    if (isWrite && !meter.countToday("objectWrites"))
      throw new Error("Exceeded allowed rows written in the free tier.");
    return call();
  });
}

/** `fetch` and the Cache API are globals, so they are replaced for the whole isolate. */
export function limitGlobals(meter: Meter): void {
  const plainFetch = globalThis.fetch;
  globalThis.fetch = async (...args) => {
    meter.countCall("fetches");
    return plainFetch(...args);
  };
  const cache = intercept(caches.default, async (_, __, call) => {
    meter.countCall("fetches");
    meter.countCall("cacheCalls");
    return call();
  });
  Object.defineProperty(caches, "default", { value: cache });
}

/** What Cloudflare answers in the Worker's place, if anything. */
export function refusalOf({ headers }: Request, meter: Meter): Response | undefined {
  if (!meter.countToday("requests")) return new Response("error code: 1027", { status: 429 });
  const isTooLarge = Number(headers.get("content-length")) > LARGEST_REQUEST;
  return isTooLarge ? new Response("413 Request Entity Too Large", { status: 413 }) : undefined;
}
