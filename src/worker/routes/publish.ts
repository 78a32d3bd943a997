import { type Context, type Env, Hono } from "hono";
import { hugoVariablesIn } from "../../config/variables.ts";
import { listReleases, rollBack } from "../../publish/history.ts";
import { parseTicket, type Ticket } from "../../publish/pending.ts";
import { listPreviews, removePreview } from "../../publish/previews.ts";
import { API_PATH, type ErrorAnswer, MAX_BATCH_BYTES, malformed, parseJson } from "../../publish/protocol.ts";
import { PublishError, type Publisher } from "../../publish/publisher.ts";
import { describeSources, listSources, readSources, streamSource, supersededFiles } from "../../publish/sources.ts";
import { type JobStatus, readStatus } from "../../publish/status.ts";
import { beginUpload, finishUpload, listShards, uploadBatch, uploadLargeFile } from "../../publish/upload.ts";
import { StorageError } from "../../storage/bucket.ts";
import { SiteError } from "../../support/error.ts";
import { WriteError } from "../../write/error.ts";

const MAX_JSON_BYTES = 64 << 10;
const BYTES = { "content-type": "application/octet-stream", "cache-control": "private, no-store" };

function lengthOf(request: Request): number {
  const length = Number(request.headers.get("content-length") ?? Number.NaN);
  if (!Number.isInteger(length)) throw malformed("it has no Content-Length");
  return length;
}

async function readBody(request: Request, limit: number): Promise<Uint8Array> {
  if (lengthOf(request) > limit) throw malformed(`its body is over ${limit} bytes`);
  return new Uint8Array(await request.arrayBuffer());
}

export async function readFields(request: Request): Promise<Record<string, unknown>> {
  const value = parseJson(await readBody(request, MAX_JSON_BYTES));
  if (typeof value !== "object" || value === null) throw malformed("it is not a JSON object");
  return { ...value };
}

function optionalText(value: unknown): string | undefined {
  if (value === undefined || typeof value === "string") return value;
  throw malformed(`${JSON.stringify(value)} is not text`);
}

function textList(value: unknown): string[] {
  if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
  throw malformed("it has no list of paths");
}

function ticketOf(c: Context): Ticket {
  const ticket = parseTicket(c.req.param("ticket") ?? "");
  if (!ticket) throw malformed("it names no publish");
  return ticket;
}

export function refuse(error: Error): Response {
  const answer = (status: number, body: ErrorAnswer, headers = {}) => Response.json(body, { status, headers });
  if (error instanceof SiteError) {
    return answer(422, { error: error.message, site: { reason: error.reason, position: error.position } });
  }
  if (error instanceof PublishError || error instanceof WriteError) return answer(400, { error: error.message });
  console.error(error);
  if (error instanceof StorageError) return answer(503, { error: error.message }, { "retry-after": "1" });
  return answer(500, { error: `The Worker failed unexpectedly: ${error.message}` });
}

export interface PublishHost<E extends Env> {
  publisher(c: Context<E>): Publisher | Promise<Publisher>;
  /** Called when another release has gone live. */
  onLive(c: Context<E>): void;
  jobStatus?(c: Context<E>): Promise<JobStatus>;
}

/** Mount at the root, with everything under `API_PATH` behind the bearer token. */
export function publishRoutes<E extends Env>({ publisher, onLive, jobStatus }: PublishHost<E>): Hono<E> {
  const app = new Hono<E>();
  app.onError(refuse);

  app.post(`${API_PATH}/publishes`, async (c) => {
    const fields = await readFields(c.req.raw);
    const [preview, baseUrl, environment] = [fields.preview, fields.baseUrl, fields.environment].map(optionalText);
    const variables = hugoVariablesIn(Object(fields.variables));
    const request = {
      preview,
      baseUrl,
      environment,
      variables,
      force: fields.force === true,
      files: Number(fields.files) || 0,
    };
    return Response.json(await beginUpload(await publisher(c), request));
  });
  app.get(`${API_PATH}/publishes/:ticket/files`, async (c) => {
    const shards = c.req.query("shards")?.split(",") ?? [];
    return Response.json(await listShards(await publisher(c), ticketOf(c), shards));
  });
  app.post(`${API_PATH}/publishes/:ticket/changes`, async (c) => {
    const body = await readBody(c.req.raw, MAX_BATCH_BYTES);
    return Response.json(await uploadBatch(await publisher(c), ticketOf(c), body));
  });
  app.post(`${API_PATH}/publishes/:ticket/file`, async (c) => {
    const { path = "", id = "" } = c.req.query();
    const size = lengthOf(c.req.raw);
    const { body } = c.req.raw;
    if (!body) throw malformed("it has no body");
    return Response.json(await uploadLargeFile(await publisher(c), ticketOf(c), { path, id, size }, body));
  });
  app.post(`${API_PATH}/publishes/:ticket/finish`, async (c) => {
    const answer = await finishUpload(await publisher(c), ticketOf(c), c.req.query("tree") ?? "");
    if (answer.done && !answer.previewPath) onLive(c);
    return Response.json(answer);
  });

  app.get(`${API_PATH}/status`, async (c) =>
    Response.json({ ...(await readStatus(await publisher(c))), ...(await jobStatus?.(c)) }),
  );
  app.get(`${API_PATH}/releases`, async (c) => Response.json(await listReleases(await publisher(c))));
  app.post(`${API_PATH}/rollback`, async (c) => {
    const { id } = await readFields(c.req.raw);
    const release = await rollBack(await publisher(c), optionalText(id));
    onLive(c);
    return Response.json(release);
  });
  app.get(`${API_PATH}/previews`, async (c) => Response.json(await listPreviews(await publisher(c))));
  app.post(`${API_PATH}/previews/remove`, async (c) => {
    const name = optionalText((await readFields(c.req.raw)).name) ?? "";
    return Response.json(await removePreview(await publisher(c), name));
  });

  const sources = `${API_PATH}/sources/:release` as const;
  app.get(sources, async (c) => Response.json(await describeSources(await publisher(c), c.req.param("release"))));
  app.get(`${sources}/files`, async (c) => {
    const from = Number(c.req.query("from") ?? 0);
    return Response.json(await listSources(await publisher(c), c.req.param("release"), from));
  });
  app.get(`${sources}/file`, async (c) => {
    const stream = await streamSource(await publisher(c), c.req.param("release"), c.req.query("path") ?? "");
    return new Response(stream, { headers: BYTES });
  });
  app.post(`${sources}/bytes`, async (c) => {
    const paths = textList((await readFields(c.req.raw)).paths);
    return new Response(await readSources(await publisher(c), c.req.param("release"), paths), { headers: BYTES });
  });
  app.post(`${sources}/superseded`, async (c) => {
    const fields = await readFields(c.req.raw);
    const ids = textList(fields.ids);
    const files = textList(fields.paths).map((path, at) => ({ path, id: ids[at] ?? "" }));
    return Response.json(await supersededFiles(await publisher(c), c.req.param("release"), files));
  });
  return app;
}
