import { bytesOfText } from "../../support/bytes.ts";
import { formatFloat } from "./float-format.ts";
import { readMember, sortedKeys, structFields } from "./member.ts";
import { typeName } from "./type-name.ts";
import { Float, GoObject, isDictionary, isList, Safe, type Value } from "./value.ts";

export { typeName };

/** One `%` directive of Go's fmt. */
interface Directive {
  readonly verb: string;
  readonly flags: string;
  readonly width?: number | undefined;
  readonly precision?: number | undefined;
}

const plain: Directive = { verb: "v", flags: "" };
const largestWidth = 1e6;

const isGoSyntax = ({ verb, flags }: Directive): boolean => verb === "v" && flags.includes("#");

function pad(text: string, { flags, width }: Directive): string {
  if (!width) return text;
  const missing = Math.max(width - [...text].length, 0);
  return flags.includes("-") ? text + " ".repeat(missing) : (flags.includes("0") ? "0" : " ").repeat(missing) + text;
}

function signOf(negative: boolean, { verb, flags }: Directive): string {
  if (negative) return "-";
  return flags.includes("+") && verb !== "v" ? "+" : flags.includes(" ") ? " " : "";
}

/** Zeros go between the sign and the digits. */
function padNumber(sign: string, digits: string, { flags, width = 0 }: Directive, zeros: boolean): string {
  if (flags.includes("-")) return (sign + digits).padEnd(width);
  return zeros && flags.includes("0")
    ? sign + digits.padStart(width - sign.length, "0")
    : (sign + digits).padStart(width);
}

const controlNames: Record<string, string> = {
  "\x07": "a",
  "\b": "b",
  "\f": "f",
  "\n": "n",
  "\r": "r",
  "\t": "t",
  "\v": "v",
};

/** A Go literal for the text. */
export function quote(text: string, mark = '"', asciiOnly = false): string {
  const special = asciiOnly ? /["'\\]|[^ -~]/gu : /["'\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu;
  const body = text.replace(special, (char) => {
    if ("\"'\\".includes(char)) return char === mark || char === "\\" ? `\\${char}` : char;
    const code = char.codePointAt(0) ?? 0;
    const [letter, length] = code < 0x80 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
    return `\\${controlNames[char] ?? letter + code.toString(16).padStart(length, "0")}`;
  });
  return mark + body + mark;
}

const bases: Record<string, readonly [radix: number, prefix: string]> = {
  v: [10, ""],
  d: [10, ""],
  b: [2, "0b"],
  o: [8, "0"],
  O: [8, "0o"],
  x: [16, "0x"],
  X: [16, "0x"],
};

function formatInteger(value: number | bigint, directive: Directive): string | undefined {
  const { verb, flags, precision } = directive;
  if ("cqU".includes(verb)) {
    const char = value >= 0 && value <= 0x10ffff ? String.fromCodePoint(Number(value)) : "\ufffd";
    if (verb !== "U") return pad(verb === "c" ? char : quote(char, "'", flags.includes("+")), directive);
    const code = `U+${value.toString(16).toUpperCase().padStart(4, "0")}`;
    return pad(flags.includes("#") ? `${code} '${char}'` : code, directive);
  }
  const [radix, prefix] = bases[verb] ?? [];
  if (!radix) return undefined;
  const sign = signOf(value < 0, directive);
  const zeroWidth = flags.includes("0") && !flags.includes("-") ? (directive.width ?? 0) - sign.length : 0;
  const size = precision === 0 && value === 0 ? "" : (value < 0 ? -value : value).toString(radix);
  const digits = (flags.includes("#") || verb === "O" ? prefix : "") + size.padStart(precision ?? zeroWidth, "0");
  return padNumber(sign, verb === "X" ? digits.toUpperCase() : digits, directive, false);
}

function formatNumber(value: number, directive: Directive): string | undefined {
  const { verb, flags, precision } = directive;
  if (!"vbeEfFgGxX".includes(verb)) return undefined;
  const sign = signOf(value < 0 || Object.is(value, -0), directive);
  if (Number.isNaN(value)) return padNumber(sign, "NaN", directive, false);
  if (!Number.isFinite(value)) return padNumber(sign || "+", "Inf", directive, false);
  const digits = formatFloat(Math.abs(value), verb.toLowerCase(), precision, flags.includes("#") && verb !== "v");
  return padNumber(sign, verb < "a" ? digits.toUpperCase() : digits, directive, true);
}

function formatText(whole: string, directive: Directive): string | undefined {
  const { verb, flags, precision } = directive;
  if (verb === "x" || verb === "X") {
    const pairs = bytesOfText(whole).subarray(0, precision).toString("hex").match(/../g) ?? [];
    const prefix = flags.includes("#") && pairs.length > 0 ? "0x" : "";
    const hex = prefix + pairs.join(flags.includes(" ") ? ` ${prefix}` : "");
    return pad(verb === "X" ? hex.toUpperCase() : hex, directive);
  }
  const text = precision === undefined ? whole : [...whole].slice(0, precision).join("");
  if (isGoSyntax(directive)) return pad(quote(text), directive);
  if (verb === "s" || verb === "v") return pad(text, directive);
  if (verb !== "q") return undefined;
  const raw = flags.includes("#") && !/[^\t -\uffff]|[`\x7f\ufeff]/.test(text);
  return pad(raw ? `\`${text}\`` : quote(text, '"', flags.includes("+")), directive);
}

function formatItem(item: Value, directive: Directive): string {
  if (item !== null) return format(item, directive);
  return isGoSyntax(directive) ? "interface {}(nil)" : "<nil>";
}

function formatComposite(value: Exclude<Value, null>, directive: Directive): string | undefined {
  const goSyntax = isGoSyntax(directive);
  const enclose = (open: string, items: string[], close: string): string =>
    goSyntax ? `${typeName(value)}{${items.join(", ")}}` : open + items.join(" ") + close;
  if (isList(value)) {
    const items = Array.from(value, (item) => formatItem(item, directive));
    return enclose("[", items, "]");
  }
  if (isDictionary(value)) {
    const entry = (key: string): string => `${format(key, directive)}:${formatItem(value.get(key) ?? null, directive)}`;
    return enclose("map[", sortedKeys(value).map(entry), "]");
  }
  if (!(value instanceof GoObject)) return undefined;
  const named = goSyntax || (directive.verb === "v" && directive.flags.includes("+"));
  // Objects may hold each other, so one inside another is only named, much as Go prints an address.
  const inner = (item: Value): string =>
    item instanceof GoObject && !("String" in item) ? item.typeName : formatItem(item, directive);
  const fields = structFields(value).map(([name, item]) => (named ? `${name}:` : "") + inner(item));
  return enclose("{", fields, "}");
}

/** Undefined if the verb does not suit the value. */
function formatSuitable(value: Value, directive: Directive): string | undefined {
  const { verb } = directive;
  if (typeof value === "string") return formatText(value, directive);
  if (typeof value === "number" || typeof value === "bigint") return formatInteger(value, directive);
  if (typeof value === "boolean") return verb === "v" || verb === "t" ? pad(String(value), directive) : undefined;
  if (value === null) return verb === "v" ? pad("<nil>", directive) : undefined;
  if (value instanceof Safe) return formatText(value.text, directive);
  if (value instanceof Float) return formatNumber(value.value, directive);
  if (value instanceof GoObject) {
    const printsItself = "String" in value && "vsqxX".includes(verb) && !isGoSyntax(directive);
    if (printsItself) return formatSuitable(readMember(value, "String", []), directive);
    if (value.primitive) return formatSuitable(value.primitive(), directive);
  }
  return formatComposite(value, directive);
}

const typed = (value: Value): string => (value === null ? "<nil>" : `${typeName(value)}=${stringify(value)}`);

function format(value: Value, directive: Directive): string {
  if (directive.verb === "T") return pad(typeName(value), directive);
  return formatSuitable(value, directive) ?? `%!${directive.verb}(${typed(value)})`;
}

/** What `%v` prints. */
export function stringify(value: Value): string {
  if (typeof value === "string") return value;
  if (value instanceof Safe) return value.text;
  return typeof value === "number" ? String(value) : format(value, plain);
}

/** Puts a space between two values only if neither is a string. */
export function sprint(...args: Value[]): string {
  let text = "";
  let afterText = true;
  for (const arg of args) {
    const isText = typeof arg === "string" || arg instanceof Safe;
    text += (isText || afterText ? "" : " ") + stringify(arg);
    afterText = isText;
  }
  return text;
}

export function sprintln(...args: Value[]): string {
  return `${args.map(stringify).join(" ")}\n`;
}

/** The arguments of one `sprintf`, as its directives take them. */
class Arguments {
  readonly #values: readonly Value[];
  #next = 0;
  #reordered = false;

  constructor(values: readonly Value[]) {
    this.#values = values;
  }

  /** Formats by what stands between a `%` and its verb. */
  format(modifiers: string, verb: string): string {
    const [, written = "", widthIndex, width, dot, precisionIndex, precision, index] =
      /^([-+# 0]*)(?:(?:\[(\d+)\])?(\*|\d+))?(?:(\.)(?:(?:\[(\d+)\])?(\*|\d+))?)?(?:\[(.*)\])?/.exec(modifiers) ?? [];
    let faults = "";
    const size = (text: string | undefined, at: string | undefined, fault: string): number | undefined => {
      if (text === undefined) return undefined;
      const number = text !== "*" ? Number(text) : this.#seek(at) ? this.#values[this.#next++] : undefined;
      if (typeof number === "number" && Math.abs(number) <= largestWidth) return number;
      faults += `%!(${fault})`;
      return undefined;
    };
    const wide = size(width, widthIndex, "BADWIDTH") ?? 0;
    const exact = size(dot && (precision ?? "0"), precisionIndex, "BADPREC") ?? -1;
    if (verb === "%") return `${faults}%`;
    if (!this.#seek(index ?? (width === "*" ? undefined : widthIndex))) return `${faults}%!${verb}(BADINDEX)`;
    const flags = wide < 0 ? `${written}-` : written;
    return faults + this.take({ verb, flags, width: Math.abs(wide), precision: exact < 0 ? undefined : exact });
  }

  take(directive: Directive): string {
    if (this.#next >= this.#values.length) return `%!${directive.verb}(MISSING)`;
    return format(this.#values[this.#next++] ?? null, directive);
  }

  leftOver(): string {
    if (this.#reordered || this.#next >= this.#values.length) return "";
    return `%!(EXTRA ${this.#values.slice(this.#next).map(typed).join(", ")})`;
  }

  #seek(index: string | undefined): boolean {
    if (index === undefined) return true;
    this.#reordered = true;
    const exists = Number(index) >= 1 && Number(index) <= this.#values.length;
    if (exists) this.#next = Number(index) - 1;
    return exists;
  }
}

const modifierPattern = /[-+# 0]*(?:\[\d+\])?(?:\*|\d*)(?:\.(?:\[\d+\])?(?:\*|\d*))?(?:\[\w*\])?/y;

export function sprintf(template: string, ...values: Value[]): string {
  const args = new Arguments(values);
  let text = "";
  let at = 0;
  for (let percent = template.indexOf("%"); percent !== -1; percent = template.indexOf("%", at)) {
    modifierPattern.lastIndex = percent + 1;
    modifierPattern.test(template);
    const end = modifierPattern.lastIndex;
    const code = template.codePointAt(end);
    text += template.slice(at, percent);
    if (code === undefined) return `${text}%!(NOVERB)${args.leftOver()}`;
    const verb = String.fromCodePoint(code);
    const isBare = end === percent + 1 && verb !== "%";
    text += isBare ? args.take({ verb, flags: "" }) : args.format(template.slice(percent + 1, end), verb);
    at = end + verb.length;
  }
  return text + template.slice(at) + args.leftOver();
}
