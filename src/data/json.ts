import { Float, type Value } from "../go/values/value.ts";
import { firstWhere } from "../support/binary-search.ts";
import { dataError, fromPlain, type Origin } from "./plain.ts";
import { lineAt } from "./text.ts";

/** As in Go, every number is a float. */
export function decodeJson(text: string, origin: Origin): Value {
  return fromPlain(parse(text, origin), text, origin, (node) =>
    typeof node === "number" ? new Float(node) : (node as Value),
  );
}

function parse(text: string, origin: Origin): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const offset = firstFault(text);
    const found = offset < text.length ? JSON.stringify(text[offset]) : "end";
    const remedy = "Keys and text need double quotes, and commas go between items only";
    const column = offset - text.lastIndexOf("\n", offset - 1);
    throw dataError(`invalid JSON: unexpected ${found}. ${remedy}`, origin, lineAt(text, offset), column);
  }
}

/** V8 gives no position for some faults, so this finds the longest start of the text that could still go on. */
function firstFault(text: string): number {
  return firstWhere(text.length, (at) => !couldGoOn(text.slice(0, at + 1)));
}

function couldGoOn(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as SyntaxError;
    return message.startsWith("Unexpected end") || Number(/at position (\d+)/.exec(message)?.[1]) >= start.length;
  }
}
