import { Buffer } from "node:buffer";
import { bytesOfText } from "../../support/bytes.ts";
import { queryEscape } from "../../support/percent-encoding.ts";
import { escapeHtml } from "../text/html-escape.ts";
import { sprint, sprintf, sprintln, stringify, typeName } from "../values/format.ts";
import { isTruthy } from "../values/truth.ts";
import { GoObject, isDictionary, isList, Safe, type Value } from "../values/value.ts";
import type { TemplateFunction } from "./state.ts";

/** What text/template writes for a value. */
export const printable = (value: Value): string => (value === null ? "<no value>" : stringify(value));

const joined = (args: readonly Value[]): string => sprint(...args.map((arg) => arg ?? printable(arg)));

function length(value: Value): number {
  if (isList(value)) return value.length;
  if (isDictionary(value)) return value.size;
  // Go's nil slices and maps, which have a length, are plain nil here.
  if (value === null) return 0;
  const text = value instanceof Safe ? value.text : value instanceof GoObject ? value.primitive?.() : value;
  if (typeof text !== "string") throw new Error(`a ${typeName(value)} has no length`);
  return text.isWellFormed() ? Buffer.byteLength(text) : bytesOfText(text).length;
}

function escapeScript(text: string): string {
  return text.replace(/[\\'"<>&=]|[^\p{L}\p{M}\p{N}\p{P}\p{S} \x7f]/gu, (char) => {
    if ("\\'\"".includes(char)) return `\\${char}`;
    return `\\u${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  });
}

function formatText(format: Value): string {
  if (typeof format === "string") return format;
  if (format instanceof Safe) return format.text;
  throw new Error(`the format must be a string, not ${typeName(format)}`);
}

/** Go's own functions. The host's table may replace them. */
export const builtins: ReadonlyMap<string, TemplateFunction<unknown>> = new Map<string, TemplateFunction<unknown>>([
  ["not", (_, value) => !isTruthy(value)],
  ["len", (_, value) => length(value)],
  ["html", (_, ...args) => escapeHtml(joined(args)).replaceAll("\0", "\ufffd")],
  ["js", (_, ...args) => escapeScript(joined(args))],
  ["urlquery", (_, ...args) => queryEscape(joined(args))],
  ["print", (_, ...args) => sprint(...args)],
  ["println", (_, ...args) => sprintln(...args)],
  ["printf", (_, format, ...args) => sprintf(formatText(format), ...args)],
  [
    "call",
    // No value that a template can hold is a function.
    (_, callee) => {
      throw new Error(`a ${typeName(callee)} is not a function; methods are called without "call"`);
    },
  ],
]);
