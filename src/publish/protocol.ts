import { Buffer } from "node:buffer";
import type { Position } from "../support/error.ts";
import { BYTES_PER_STEP } from "./changes.ts";
import { PublishError } from "./publisher.ts";
import type { Published } from "./steps.ts";

/** What the command line and the Worker say to each other. docs/storage.md has the order of it. */

export const API_PATH = "/_deckle/api/v1";
/** Larger files travel alone, as a stream. */
export const BATCHED_FILE_BYTES = 4 << 20;
export const MAX_BATCH_BYTES = BYTES_PER_STEP + (6 << 20);

export interface BeginRequest {
  readonly preview?: string | undefined;
  readonly baseUrl?: string | undefined;
  readonly environment?: string | undefined;
  readonly variables?: Readonly<Record<string, string>> | undefined;
  readonly force?: boolean | undefined;
  readonly files: number;
}

export interface StepAnswer {
  readonly ticket: string;
}

export interface BeginAnswer extends StepAnswer {
  readonly tree: { id: string; firstPath: string }[];
}

export type FinishAnswer = ({ done: false; share: number } & StepAnswer) | ({ done: true } & Published);

export interface ErrorAnswer {
  readonly error: string;
  /** Only for a fault in the site. */
  readonly site?: { reason: string; position?: Position | undefined };
}

export type Change =
  | { readonly kind: "add"; readonly path: string; readonly id: string; readonly size: number }
  /** From a path of the tree that the publish began with. */
  | { readonly kind: "copy"; readonly path: string; readonly from: string }
  | { readonly kind: "remove"; readonly path: string };

export const malformed = (what: string): PublishError =>
  new PublishError(`The request is malformed: ${what}. Use the same version of Deckle here and on the Worker`);

/** A line of JSON, then the bytes of each added file in turn. */
export function encodeBatch(changes: readonly Change[], contents: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat([Buffer.from(`${JSON.stringify(changes)}\n`), ...contents]);
}

function isChange(value: Partial<Change> | null): value is Change {
  if (typeof value?.path !== "string") return false;
  if (value.kind === "add")
    return typeof value.id === "string" && Number.isInteger(value.size) && Number(value.size) >= 0;
  return value.kind === "copy" ? typeof value.from === "string" : value.kind === "remove";
}

export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw malformed("it is not JSON");
  }
}

export function decodeBatch(body: Uint8Array): { changes: Change[]; contents: Uint8Array } {
  const end = body.indexOf(0x0a);
  const changes = end < 0 ? undefined : parseJson(body.subarray(0, end));
  if (!Array.isArray(changes) || !changes.every(isChange)) throw malformed("it has no list of changes");
  return { changes, contents: body.subarray(end + 1) };
}
