import matter from "gray-matter";
import { DEFAULT_SCHEMA, dump, Type } from "js-yaml";
import { stringify, TomlDate } from "smol-toml";
import { Time } from "../go/time/time.ts";
import { Float, type ValueMap } from "../go/values/value.ts";
import { FENCES, type FrontMatterFormat } from "./body.ts";

/** Plain data, or what `splitFrontMatter` read. A field that is undefined is left out. */
export type Fields = ValueMap | Readonly<Record<string, unknown>>;

type Scalar = Time | Float | bigint | number;

/** Rebuilds data from arrays and plain objects, in its own order. `scalar` converts each time and number. */
function toPlain(node: unknown, scalar: (value: Scalar) => unknown): unknown {
  const isNumber = typeof node === "bigint" || typeof node === "number";
  if (isNumber || node instanceof Time || node instanceof Float) return scalar(node);
  if (Array.isArray(node)) return node.map((item) => toPlain(item, scalar));
  if (typeof node !== "object" || node === null) return node;
  const entries = (node instanceof Map ? [...node] : Object.entries(node)).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, toPlain(value, scalar)]));
}

/** A time or a number, which YAML writes without quotes. */
class Unquoted {
  readonly text: string;
  /** Keeps js-yaml from taking it for a map. */
  readonly [Symbol.toStringTag] = "Unquoted";

  constructor(value: Scalar) {
    if (value instanceof Time) this.text = value.toJson();
    else if (typeof value === "bigint") this.text = String(value);
    else if (typeof value === "number") this.text = dump(value).trim();
    else
      this.text = dump(value.value)
        .trim()
        .replace(/^-?\d+$/, "$&.0");
  }
}

function encodeYaml(fields: Fields): string {
  const represent = (node: object) => (node as Unquoted).text;
  // A key that resolves gets quotes. Hugo reads more as numbers than js-yaml does.
  const resolve = (key: string) => /^[-+.]*\d/.test(key);
  const unquoted = new Type("!unquoted", { kind: "scalar", resolve, instanceOf: Unquoted, represent });
  const schema = DEFAULT_SCHEMA.extend({ implicit: [unquoted] });
  const plain = toPlain(fields, (value) => new Unquoted(value));
  // All text is quoted, so that none is read back as a number, and no line of it as a fence.
  const yaml = dump(plain, { schema, lineWidth: -1, flowLevel: 1, quotingType: '"', forceQuotes: true });
  return yaml === "{}\n" ? "" : yaml;
}

/** Left to itself, smol-toml adds milliseconds to every time. */
const tomlDate = (text: string): TomlDate => Object.assign(new TomlDate(text), { toISOString: () => text });

function encodeToml(fields: Fields): string {
  const plain = toPlain(fields, (value) => {
    if (value instanceof Time) return tomlDate(value.toJson());
    if (value instanceof Float) return value.value;
    return Number.isInteger(value) ? BigInt(value) : value;
  });
  return stringify(plain, { numbersAsFloat: true });
}

function encodeJson(fields: Fields): string {
  const plain = toPlain(fields, (value) => {
    if (value instanceof Time) return value.toJson();
    return value instanceof Float ? value.value : Number(value);
  });
  return JSON.stringify(plain, undefined, 2);
}

/**
 * The text of a page's file: its front matter, then its body, which gets a final newline if it lacks one.
 *
 * @example writePage({ title: "Hello", tags: ["a"] }, "Text\n") // '---\ntitle: "Hello"\ntags: ["a"]\n---\nText\n'
 */
export function writePage(fields: Fields, body: string, format: FrontMatterFormat = "yaml"): string {
  if (format === "json") return `${encodeJson(fields)}\n${body}${body === "" || body.endsWith("\n") ? "" : "\n"}`;
  const encode = format === "yaml" ? encodeYaml : encodeToml;
  const engine = { parse: () => ({}), stringify: (data: object) => encode((data as { fields: Fields }).fields) };
  // Given a string, gray-matter would look for front matter in the body too, and run it if it were `---js`.
  const page = matter.stringify(
    { content: body },
    { fields },
    { delimiters: FENCES[format], language: format, engines: { [format]: engine } },
  );
  return body === "" ? page.slice(0, -1) : page;
}
