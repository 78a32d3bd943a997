import { LARGEST_INLINE_BODY } from "../../precompute/pages/limits.ts";
import type { StoredPages } from "../../precompute/pages/lookup.ts";
import { mayBeForced } from "../../routing/rules/summary.ts";
import { type Bucket, StorageError } from "../../storage/bucket.ts";
import { decodePath } from "../../support/percent-encoding.ts";
import { SingleFlight } from "../../support/single-flight.ts";
import { COOKIE_PREFIX, SHARE_PARAMETER } from "../auth/names.ts";
import { edgeHostOf } from "../cache/edge-cache.ts";
import { knownEdition, type LiveEdition, liveEdition } from "../cache/live-edition.ts";
import { deliver } from "../http/deliver.ts";
import { EarlyStream } from "../http/early-stream.ts";
import { type Answer, storedAnswer, timing } from "../http/output-reply.ts";
import { LONGEST_URL, send, withHeaders } from "../http/reply.ts";
import { type Isolate, perIsolate } from "../isolate.ts";
import type { Env, Invocation } from "../services.ts";

/*
 * The path of most requests. Nothing that it imports may bring in the engine or Hono. It needs no check for a private
 * site or a hidden page, because nothing but what the public may see is ever put where it looks.
 */

/** While the job is still at work, a miss asks for the index again this often. */
const INDEX_LIFE_WHILE_UNSETTLED = 1000;
/** The job also replaces pages that show remote files, so a settled index is read again too, in the background. */
const INDEX_LIFE = 30_000;
/** Lets the stored copy go out before the engine is loaded to make a new one. */
const PAUSE_BEFORE_RENEWAL = 50;

const lookupsOf = perIsolate(() => new SingleFlight<Answer | undefined>());

export interface Reader {
  readonly isolate: Isolate;
  readonly env: Env;
  readonly request: Request;
  readonly invocation: Invocation;
  /** Renders a path again, for the readers that follow. */
  renew(path: string): Promise<void>;
}

/** The decoded path, if the request is one that any visitor gets the same answer to. It errs on the safe side. */
export function publicPathOf({ url, method, headers }: Request): string | undefined {
  if ((method !== "GET" && method !== "HEAD") || url.length > LONGEST_URL) return undefined;
  const queryAt = url.indexOf("?");
  const pathEnd = queryAt < 0 ? url.length : queryAt;
  const query = url.slice(pathEnd);
  const mayBeSearch = query.includes("q=");
  if (mayBeSearch || query.includes(`${SHARE_PARAMETER}=`) || headers.get("cookie")?.includes(COOKIE_PREFIX)) {
    return undefined;
  }
  return decodePath(url.slice(url.indexOf("/", "https://".length), pathEnd));
}

/** Answers with no routing, no URL parsing and nothing awaited. */
export function readFromMemory(isolate: Isolate, request: Request, path: string, invocation: Invocation) {
  const now = Date.now();
  const release = isolate.pointer.peek()?.live;
  const held =
    release &&
    !mayBeForced(release, request.url, path) &&
    knownEdition(isolate, release, now)?.recall(path, now, invocation);
  return held && now < held.freshUntil && !held.needsOrigin ? send(request, held.reply) : undefined;
}

/** Undefined if the page must be rendered. A new isolate waits twice: for the pointer and the index, then the bytes. */
export async function readStored(reader: Reader, path: string): Promise<Response | undefined> {
  try {
    return await findAnswer(reader, path);
  } catch (error) {
    if (!(error instanceof StorageError)) throw error;
    console.warn(`Looking for a stored copy of ${path} failed: ${error.message}`);
    return undefined;
  }
}

async function findAnswer(reader: Reader, path: string): Promise<Response | undefined> {
  const { isolate, env, request, invocation } = reader;
  const { bucket } = isolate.platform.storage(env);
  const waitUntil = (work: Promise<unknown>) => invocation.waitUntil(work);
  const [{ live: release }] = await Promise.all([
    isolate.pointer.current(bucket, waitUntil),
    isolate.pageIndex.known ?? isolate.pageIndex.read(bucket),
  ]);
  if (!release || mayBeForced(release, request.url, path)) return undefined;
  const now = Date.now();
  const live = liveEdition(isolate, release, now);
  edgeHostOf(isolate).note(request);
  const early = new EarlyStream(bucket, request);
  try {
    const lookUp = () => {
      const found = lookupsOf(isolate).run(
        `${release.id} ${live.endsAt} ${path}`,
        async () => (await live.readEdge(path, now)) ?? readPage(reader, { bucket, live, early, now }, path),
      );
      waitUntil(found.catch(() => undefined));
      return found;
    };
    const answer = live.recall(path, now, invocation) ?? (await lookUp());
    if (!answer || (now >= answer.freshUntil && !answer.isVolatile)) return undefined;
    if (now >= answer.freshUntil)
      waitUntil(isolate.platform.sleep(PAUSE_BEFORE_RENEWAL).then(() => reader.renew(path)));
    return await deliver(request, answer.reply, (ref) => early.take(ref));
  } finally {
    early.cancel();
  }
}

interface Lookup {
  readonly bucket: Bucket;
  readonly live: LiveEdition;
  readonly early: EarlyStream;
  readonly now: number;
}

async function readPage({ isolate, invocation }: Reader, lookup: Lookup, path: string): Promise<Answer | undefined> {
  const { bucket, live, early, now } = lookup;
  const { pageIndex } = isolate;
  const read = async (pages: StoredPages | undefined) => {
    const location = pages?.locate(path);
    if (location?.body && location.body[2] > LARGEST_INLINE_BODY) early.open(location.body);
    return location && pages?.read(bucket, path, location, now);
  };
  const readAfresh = async () => read(live.storedPages((await pageIndex.read(bucket)).index, now));
  const pages = pageIndex.known && live.storedPages(pageIndex.known, now);
  const mayHaveMore = !pages?.isSettled || (pages.table.expiresAt ?? Infinity) <= now;
  const isWorthAsking = pageIndex.age > (mayHaveMore ? INDEX_LIFE_WHILE_UNSETTLED : INDEX_LIFE);
  // A pack is missing if the job has replaced it since this isolate read the index.
  const page = await read(pages).then(
    (found) => found ?? (isWorthAsking && mayHaveMore && !live.isPrivate ? readAfresh() : undefined),
    readAfresh,
  );
  if (pageIndex.age > INDEX_LIFE) invocation.waitUntil(pageIndex.read(bucket).catch(() => undefined));
  if (!page) return undefined;
  if (page.record.answer.kind === "recipe") return live.expectImage(path, page.record.answer.asset);
  const answer = storedAnswer(page.record, page.record.answer, page.body, now);
  live.remember(path, answer, answer.isVolatile ? "never" : "now", invocation);
  return { ...answer, reply: withHeaders(answer.reply, timing("precomputed", 1)) };
}
