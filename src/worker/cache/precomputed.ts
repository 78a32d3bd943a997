import { Buffer } from "node:buffer";
import type { Edition } from "../../engine/types.ts";
import type { RequestContext } from "../../render/types.ts";
import { decodeRecord, encodeRecord, type Versioned } from "../../storage/records.ts";
import { SiteError } from "../../support/error.ts";
import { Lru } from "../../support/lru.ts";
import { logFailure } from "../http/errors.ts";
import { render } from "../http/output-reply.ts";
import { type HeldReply, isHeld } from "../http/reply.ts";
import { editionTag } from "./edge-cache.ts";

/*
 * An edition's whole-site outputs are stored in batches, since KV's free plan allows 1,000 writes a day.
 * The plan, which lists their paths, is written first, and a path's place in it gives its batch.
 * Only the cursor is ever rewritten, and it is not in KV, so KV can be late but never wrong.
 */

const BATCH_SIZE = 32;
/** A larger output gets a value of its own, so that no batch outgrows 4 MB. */
const LARGEST_IN_BATCH = 128 << 10;
/** Pages, styles and media never wait for a look-up here. */
const WORTH_LOOKING_UP = /\.(xml|json|rss|atom|txt|ics|csv|opml)$/;

interface Plan extends Versioned {
  readonly paths: readonly string[];
}

interface Cursor extends Versioned {
  readonly next: number;
  readonly total: number;
}

interface Entry {
  readonly path: string;
  readonly headers: HeldReply["headers"];
  /** Where its bytes are after the batch's first line, unless they are stored apart. */
  readonly span?: readonly [start: number, end: number];
}

interface BatchHead extends Versioned {
  readonly entries: readonly Entry[];
}

const NEWLINE = 0x0a;
const plans = new Lru<Plan>(2);

/** Garbage collection goes by the release's id at the start. */
const prefixOf = (releaseId: string, edition: Edition): string => `${releaseId}/outputs/${editionTag(edition)}/`;

function load(context: RequestContext, key: string): Promise<Uint8Array | undefined> {
  context.rounds++;
  return context.storage.precomputed.get(key);
}

async function readPlan(context: RequestContext, prefix: string): Promise<Plan | undefined> {
  const known = plans.get(prefix);
  if (known) return known;
  const bytes = await load(context, `${prefix}plan`);
  const plan = bytes && decodeRecord<Plan>(bytes, `${prefix}plan`);
  if (plan) plans.set(prefix, plan);
  return plan;
}

export async function readPrecomputed(
  releaseId: string,
  edition: Edition,
  context: RequestContext,
  path: string,
): Promise<HeldReply | undefined> {
  if (!WORTH_LOOKING_UP.test(path)) return undefined;
  const prefix = prefixOf(releaseId, edition);
  const place = (await readPlan(context, prefix))?.paths.indexOf(path) ?? -1;
  if (place < 0) return undefined;
  const key = `${prefix}batch-${place - (place % BATCH_SIZE)}`;
  const batch = await load(context, key);
  if (!batch) return undefined;
  const headEnd = batch.indexOf(NEWLINE);
  const entry = decodeRecord<BatchHead>(batch.subarray(0, headEnd), key).entries.find((entry) => entry.path === path);
  if (!entry) return undefined;
  const body = entry.span
    ? new Uint8Array(batch.subarray(headEnd + 1).subarray(...entry.span))
    : await load(context, `${prefix}output-${place}`);
  return body && { status: 200, headers: entry.headers, body };
}

/** An output that reads the clock, or fails, is left to be rendered on request. */
async function renderLasting(edition: Edition, context: RequestContext, path: string): Promise<HeldReply | undefined> {
  try {
    const { reply, expiresAt } = await render(edition, context, path);
    return reply.status === 200 && expiresAt === Infinity && isHeld(reply) ? reply : undefined;
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    logFailure(`Precomputing ${path}`, error);
    return undefined;
  }
}

async function writeBatch(
  edition: Edition,
  context: RequestContext,
  prefix: string,
  plan: Plan,
  first: number,
): Promise<void> {
  const entries: Entry[] = [];
  const bodies: Uint8Array[] = [];
  let size = 0;
  for (const [index, path] of plan.paths.slice(first, first + BATCH_SIZE).entries()) {
    const reply = await renderLasting(edition, context, path);
    if (!reply) continue;
    const { headers, body } = reply;
    if (body.length > LARGEST_IN_BATCH) {
      await context.storage.precomputed.put(`${prefix}output-${first + index}`, body);
      entries.push({ path, headers });
    } else {
      entries.push({ path, headers, span: [size, size + body.length] });
      bodies.push(body);
      size += body.length;
    }
  }
  const head = encodeRecord<BatchHead>({ version: 1, entries });
  await context.storage.precomputed.put(
    `${prefix}batch-${first}`,
    Buffer.concat([head, Buffer.of(NEWLINE), ...bodies]),
  );
}

async function writePlan(edition: Edition, context: RequestContext, prefix: string): Promise<Plan> {
  const paths = (await edition.wholeSitePaths(context)).filter((path) => WORTH_LOOKING_UP.test(path));
  const plan: Plan = { version: 1, paths };
  await context.storage.precomputed.put(`${prefix}plan`, encodeRecord(plan));
  return plan;
}

/** Stores the related-content index or the next batch. True if nothing was left to do. */
export async function precompute(releaseId: string, edition: Edition, context: RequestContext): Promise<boolean> {
  const prefix = prefixOf(releaseId, edition);
  const key = `${prefix}cursor`;
  const stored = await context.storage.derived.get(key);
  const cursor = stored && decodeRecord<Cursor>(stored, key);
  if (cursor && cursor.next >= cursor.total) return true;
  if (!cursor && (await edition.precomputeRelated(context))) return false;

  const plan = (await readPlan(context, prefix)) ?? (await writePlan(edition, context, prefix));
  const first = cursor?.next ?? 0;
  await writeBatch(edition, context, prefix, plan, first);
  const moved: Cursor = { version: 1, next: first + BATCH_SIZE, total: plan.paths.length };
  await context.storage.derived.put(key, encodeRecord(moved));
  return false;
}
