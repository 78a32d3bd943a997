import { Buffer } from "node:buffer";
import { FAILSAFE_SCHEMA, type LoadOptions, loadAll, type Schema, Type, YAMLException } from "js-yaml";
import { parseTime } from "../go/time/time.ts";
import { Float, narrow, type Value } from "../go/values/value.ts";
import { dataError, fromPlain, MAX_DEPTH, type Origin, remedyOr } from "./plain.ts";

const INTEGER = /^[-+]?(?:0x[\da-fA-F_]+|0o[0-7_]+|0b[01_]+|0[0-7_]*|[1-9][\d_]*)$/;
const DECIMAL = /^[-+]?(?:\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]?\d+)?$/;
const SPECIAL_FLOAT = /^(?:-?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;

/** As in Go, a leading zero means octal, and what does not fit 64 bits is not a number. */
function readInteger(text: string): number | bigint | undefined {
  if (!INTEGER.test(text)) return undefined;
  const digits = text.replace(/[-+_]/g, "").replace(/^0(?=\d)/, "0o");
  if (digits.length > 70 || /^0[xob]$/.test(digits)) return undefined;
  const integer = text.startsWith("-") ? -BigInt(digits) : BigInt(digits);
  return integer >= 2n ** 64n || integer < -(2n ** 63n) ? undefined : narrow(integer);
}

/** Boxed, so that it differs from an integer and yet reads as a number when it is a key. */
function readFloat(text: string): object {
  if (/inf/i.test(text)) return Object(text.startsWith("-") ? -Infinity : Infinity);
  return Object(Number(text.replaceAll("_", "")));
}

const scalar = (tag: string, resolve: (text: string) => boolean, construct: (text: string) => unknown) =>
  new Type(tag, { kind: "scalar", resolve: (text) => resolve(text ?? ""), construct: (text) => construct(text ?? "") });
const standard = (name: string) => `tag:yaml.org,2002:${name}`;

/** Hugo's YAML: "yes" and "no" are text, and so are dates, whose zone is settled where they are used. */
function makeSchema(): Schema {
  const isFloat = (text: string) => DECIMAL.test(text) || SPECIAL_FLOAT.test(text);
  return FAILSAFE_SCHEMA.extend({
    implicit: [
      scalar(
        standard("null"),
        (text) => /^(?:~|null|Null|NULL|)$/.test(text),
        () => null,
      ),
      scalar(
        standard("bool"),
        (text) => /^(?:true|True|TRUE|false|False|FALSE)$/.test(text),
        (text) => text.length === 4,
      ),
      scalar(standard("int"), (text) => readInteger(text) !== undefined, readInteger),
      scalar("!decimal", isFloat, readFloat),
      scalar(
        standard("merge"),
        (text) => text === "<<",
        (text) => text,
      ),
    ],
    explicit: [
      scalar(standard("float"), (text) => isFloat(text) || !Number.isNaN(Number(text)), readFloat),
      scalar(
        standard("timestamp"),
        (text) => parseTime(text) !== undefined,
        (text) => parseTime(text),
      ),
      scalar(
        standard("binary"),
        (text) => /^[\w+/=\s]*$/.test(text),
        (text) => Buffer.from(text, "base64").toString(),
      ),
      ...(["scalar", "sequence", "mapping"] as const).map((kind) => new Type("!", { kind, multi: true })),
    ],
  });
}

let schema: Schema | undefined;

// YAML forbids control characters, but Hugo lets them through. They cross the parser as private-use characters.
const CONTROL = /[^\P{Cc}\t\n\r]/gu;
const HIDDEN_CONTROL = /[\u{10ff00}-\u{10ff9f}]/gu;
const shift = (by: number) => (character: string) => String.fromCodePoint((character.codePointAt(0) as number) + by);

export function decodeYaml(text: string, origin: Origin): Value {
  const printable = text.replace(CONTROL, shift(0x10ff00));
  const hasControls = printable !== text;
  return fromPlain(parse(printable, origin), text, origin, (node) => {
    if (typeof node === "string") return hasControls ? node.replace(HIDDEN_CONTROL, shift(-0x10ff00)) : node;
    return node instanceof Number ? new Float(node.valueOf()) : ((node ?? null) as Value);
  });
}

function parse(text: string, origin: Origin): unknown {
  schema ??= makeSchema();
  const options = { schema, maxDepth: MAX_DEPTH + 2, maxTotalMergeKeys: 100_000 + text.length };
  try {
    return loadAll(text, null, options as LoadOptions).find((document) => document !== null);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { line = 0, column = 0 } = error.mark ?? {};
    throw dataError(
      `invalid YAML: ${error.reason}${remedyOr(remedyFor(error.reason), text, line + 1)}`,
      origin,
      line + 1,
      column + 1,
    );
  }
}

function remedyFor(reason: string): string {
  if (reason.includes("duplicated")) return ": keep one of them";
  if (reason.includes("tab")) return ": indent with spaces";
  if (reason.includes("exceeded")) return ": flatten the data";
  return `. Check the indentation, and put quotes around text that holds ": " or begins with punctuation`;
}
