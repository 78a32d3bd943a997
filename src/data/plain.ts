import type { Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";

export const MAX_DEPTH = 100;

const NODE_COST = 8;
const FREE_COST = 1_000_000;
const COST_PER_CHARACTER = 10;

/** Where some data came from, for its errors. */
export interface Origin {
  readonly file: string;
  /** The line of the file on which the data begins. */
  readonly firstLine: number;
}

/** An error at a line and column of the data, both counted from 1. */
export function dataError(reason: string, origin: Origin, line = 1, column?: number): SiteError {
  return new SiteError(reason, { file: origin.file, line: origin.firstLine + line - 1, column });
}

/** For a syntax error. A no-break space, pasted from a web page, is a cause that nobody can see. */
export function remedyOr(usual: string, text: string, line: number): string {
  const isNear = text.split("\n", line).slice(-2).join().includes("\u00a0");
  return isNear ? ". There is a no-break space on or just above this line: replace it with an ordinary one" : usual;
}

function isRecord(node: unknown): node is Record<string, unknown> {
  if (typeof node !== "object" || node === null) return false;
  const prototype = Object.getPrototypeOf(node);
  return prototype === Object.prototype || prototype === null;
}

/**
 * Turns what a library parsed from `text` into Values, within the limits on depth and size. Only YAML's aliases
 * can make data outgrow its text. `leaf` converts all that is not an array or a record.
 */
export function fromPlain(root: unknown, text: string, origin: Origin, leaf: (node: unknown) => Value): Value {
  let budget = FREE_COST + text.length * COST_PER_CHARACTER;
  const convert = (node: unknown, depth: number): Value => {
    budget -= NODE_COST + (typeof node === "string" ? node.length : 0);
    if (budget < 0) throw dataError("aliases repeat too much data: use fewer aliases within aliases", origin);
    if (depth > MAX_DEPTH) throw dataError(`data is nested more than ${MAX_DEPTH} deep: flatten it`, origin);
    if (Array.isArray(node)) return node.map((item) => convert(item, depth + 1));
    if (!isRecord(node)) return leaf(node);
    const map = new Map<string, Value>();
    for (const key of Object.keys(node)) {
      budget -= key.length;
      map.set(key, convert(node[key], depth + 1));
    }
    return map;
  };
  return convert(root, 0);
}
