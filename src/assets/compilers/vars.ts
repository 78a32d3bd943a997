import { toText } from "../../go/values/cast.ts";
import { GoObject, isDictionary, type Value } from "../../go/values/value.ts";
import { entriesOf } from "../options.ts";

/** What css.Quoted and css.Unquoted give. */
export class CssString extends GoObject {
  readonly text: string;
  readonly isQuoted: boolean;

  constructor(text: string, isQuoted: boolean) {
    super();
    this.text = text;
    this.isQuoted = isQuoted;
  }

  get typeName(): string {
    return this.isQuoted ? "css.QuotedString" : "css.UnquotedString";
  }

  override primitive(): string {
    return this.text;
  }

  String(): string {
    return this.text;
  }
}

const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\a ")}"`;

/** A colour, a call or a number with a unit, which Sass should be able to compute with. */
const TYPED = /^(?:#[\da-f]{3,8}$|[a-z-]+\(|\d+(?:\.\d+)?[a-z%-]+$)/i;

function cssText(value: Value): string {
  return value instanceof CssString && value.isQuoted ? quote(value.text) : toText(value);
}

function sassText(value: Value): string {
  const isPlain = typeof value === "string" ? !TYPED.test(value) : value === null || typeof value === "boolean";
  return isPlain ? `string.unquote(${quote(toText(value))})` : cssText(value);
}

/** The text of "hugo:vars", and of "hugo:vars/name" for each nested map, by those names. */
export function varsModules(
  vars: Value | undefined,
  syntax: "css" | "scss",
  name = "hugo:vars",
): Record<string, string> {
  const entries = entriesOf(vars);
  const scalars = entries.filter(([, value]) => !isDictionary(value));
  const lines = scalars.map(([key, value]) =>
    syntax === "css"
      ? `--${key.replace(/^--/, "")}: ${cssText(value)};`
      : `$${key.replace(/^\$/, "")}: ${sassText(value)};`,
  );
  const text = syntax === "css" ? `:root {\n${lines.join("\n")}\n}` : `@use "sass:string";\n${lines.join("\n")}`;
  const nested = entries
    .filter(([, value]) => isDictionary(value))
    .map(([key, value]) => varsModules(value, syntax, `${name}/${key.toLowerCase()}`));
  return Object.assign({ [name]: lines.length > 0 ? text : "" }, ...nested);
}

export const isVarsModule = (name: string): boolean => /^hugo:vars(?:\/|$)/.test(name);
