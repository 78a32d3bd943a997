import { parse, TomlDate, TomlError } from "smol-toml";
import { LocalDate } from "../go/time/local-date.ts";
import { parseTime } from "../go/time/time.ts";
import { Float, narrow, type Value } from "../go/values/value.ts";
import { dataError, fromPlain, MAX_DEPTH, type Origin, remedyOr } from "./plain.ts";
import { lineAt } from "./text.ts";

const DATE = /\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+]\d\d:\d\d)?)?/gi;

export function decodeToml(text: string, origin: Origin): Value {
  let literals: Map<string, RegExpExecArray> | undefined;
  return fromPlain(parseToml(text, origin), text, origin, (node) => {
    if (typeof node === "bigint") return narrow(node);
    if (typeof node === "number") return new Float(node);
    if (!(node instanceof TomlDate)) return node as Value;
    if (node.isTime()) return node.toISOString().replace(/\.?0*$/, "");
    literals ??= dateLiterals(text);
    const literal = literals.get(node.toISOString());
    const written = (literal?.[0] ?? node.toISOString()).toUpperCase().replace(" ", "T");
    const whole = written.replace(/(?<=T\d\d:\d\d)(?!:)/, ":00").replace(/[-+]00:00$/, "Z");
    const time = parseTime(whole);
    if (time) return node.isLocal() ? new LocalDate(whole) : time;
    throw dataError(`${written} is not a date: check its month and day`, origin, lineAt(text, literal?.index ?? 0));
  });
}

/** The parser rounds to milliseconds and rolls 30 February over, so dates are read again from their text. */
function dateLiterals(text: string): Map<string, RegExpExecArray> {
  const literals = new Map<string, RegExpExecArray>();
  for (const match of text.matchAll(DATE)) {
    const date = new TomlDate(match[0]);
    if (date.isValid()) literals.set(date.toISOString(), match);
  }
  return literals;
}

function parseToml(text: string, origin: Origin): unknown {
  try {
    return parse(text, { integersAsBigInt: true, maxDepth: MAX_DEPTH });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.replace("Invalid TOML document: ", "").split("\n", 1)[0];
    const remedy = remedyOr(". Each line is key = value, with text in quotes and no key twice", text, error.line);
    throw dataError(`invalid TOML: ${reason}${remedy}`, origin, error.line, error.column);
  }
}
