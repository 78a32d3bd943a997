import { isDeepStrictEqual } from "node:util";
import { parseTOML } from "toml-eslint-parser";
import { isMap, isNode, parseDocument } from "yaml";
import { splitBody } from "../data/body.ts";
import { splitFrontMatter } from "../data/front-matter.ts";
import { writePage } from "../data/write-page.ts";
import { Time } from "../go/time/time.ts";
import { WriteError } from "./error.ts";

/** Undefined removes a field. */
export type FieldChanges = Readonly<Record<string, unknown>>;

interface Field {
  readonly key: string;
  readonly start: number;
  readonly end: number;
  /** A TOML table, or a dotted key, which a plain field cannot simply take the place of. */
  readonly isPart?: boolean;
}

interface Syntax {
  fields(head: string): Field[];
  write(key: string, value: unknown): string;
}

const yaml: Syntax = {
  fields(head) {
    const { contents } = parseDocument(head, { uniqueKeys: false });
    return (isMap(contents) ? contents.items : []).flatMap(({ key, value }) => {
      if (!isNode(key) || !key.range) return [];
      const end = isNode(value) && value.range ? value.range[1] : key.range[1] + 1;
      return { key: String(key), start: key.range[0], end: head.slice(0, end).trimEnd().length };
    });
  },
  write: (key, value) =>
    writePage({ [key]: value }, "")
      .split("\n")
      .slice(1, -2)
      .join("\n"),
};

/** On one line, since a table of its own would take in the fields after it. JSON's texts are TOML's too. */
function inlineToml(value: unknown): string {
  if (value instanceof Time) return value.toJson();
  if (Array.isArray(value)) return `[${value.map(inlineToml).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value ?? "").replaceAll("\x7f", "\\u007f");
  return `{ ${Object.entries(value)
    .map(([key, inner]) => toml.write(key, inner))
    .join(", ")} }`;
}

const toml: Syntax = {
  fields: (head) =>
    parseTOML(head).body[0].body.map((node) => {
      const [first, ...rest] = node.key.keys;
      const key = (first?.type === "TOMLBare" ? first.name : first?.value) ?? "";
      return { key, start: node.range[0], end: node.range[1], isPart: node.type === "TOMLTable" || rest.length > 0 };
    }),
  write: (key, value) => `${/^[\w-]+$/.test(key) ? key : inlineToml(key)} = ${inlineToml(value)}`,
};

function setField(head: string, syntax: Syntax, name: string, value: unknown): string {
  const fields = syntax.fields(head);
  const own = fields.filter(({ key }) => key.toLowerCase() === name.toLowerCase());
  const [first] = own;
  if (first && !first.isPart && value !== undefined) {
    return head.slice(0, first.start) + syntax.write(first.key, value) + head.slice(first.end);
  }
  if (first) {
    const rest = head.slice(first.end).replace(/^[ \t]*\n/, "");
    return setField(head.slice(0, first.start) + rest, syntax, name, value);
  }
  if (value === undefined) return head;
  // In TOML it must come before the first table, and before the comments on that.
  const last = fields.findLast(
    ({ start }) => syntax === yaml || !fields.some((other) => other.start <= start && head[other.start] === "["),
  );
  const at = head.indexOf("\n", last?.end ?? 0) + 1;
  return `${head.slice(0, at)}${syntax.write(name, value)}\n${head.slice(at)}`;
}

/** A page's text with some fields changed, and perhaps its body. All else keeps its bytes, comments included. */
export function editPage(text: string, file: string, changes: FieldChanges, newBody: string | undefined): string {
  const { format, head, body, data } = splitFrontMatter(text, file);
  const isChanged = (key: string) => Object.keys(changes).some((name) => name.toLowerCase() === key.toLowerCase());
  const shownBody = newBody === undefined ? body : (/^\s*\n/.exec(body)?.[0] ?? "") + newBody;
  if (format !== "yaml" && format !== "toml") {
    const keyOf = (name: string) => [...data.keys()].find((key) => key.toLowerCase() === name.toLowerCase()) ?? name;
    const fields = new Map<string, unknown>([
      ...data,
      ...Object.entries(changes).map(([name, value]) => [keyOf(name), value] as const),
    ]);
    if (format === "org")
      throw new WriteError(`${file} has Org's front matter, which the editor does not write. Edit it in git`);
    return writePage(Object.fromEntries(fields), shownBody, format);
  }
  const syntax = format === "yaml" ? yaml : toml;
  const edited = Object.entries(changes).reduce((head, [name, value]) => setField(head, syntax, name, value), head);
  const at = text.indexOf(head);
  const closing = text.slice(at + head.length, text.length - body.length);
  const result = text.slice(0, at) + edited + closing + (closing.endsWith("\n") || !shownBody ? "" : "\n") + shownBody;
  const untouched = (page: string) => [...splitFrontMatter(page, file).data].filter(([key]) => !isChanged(key));
  try {
    if (splitBody(result).body === shownBody && isDeepStrictEqual(untouched(result), untouched(text))) return result;
  } catch {
    // As when a changed field held an anchor that another refers to.
  }
  throw new WriteError(
    `the front matter of ${file} cannot be changed without changing its other fields. Edit it in git`,
    409,
  );
}
