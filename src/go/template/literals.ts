import { Float, narrow, type Value } from "../values/value.ts";

const simpleEscapes: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const escapes = /((?:\\x[\da-fA-F]{2}|\\[0-3][0-7]{2})+)|\\(u[\da-fA-F]{4}|U[\da-fA-F]{8})|\\(.)/g;

const byteValue = (digits: string): number =>
  digits.startsWith("x") ? Number.parseInt(digits.slice(1), 16) : Number.parseInt(digits, 8);

/** The text of a Go string or character literal. */
export function unquote(literal: string): string {
  const [quote] = literal;
  const body = literal.slice(1, -1);
  if (quote === "`") return body.replaceAll("\r", "");
  return body.replace(escapes, (whole, bytes?: string, code?: string, char: string = "") => {
    if (code) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
    if (bytes) {
      const values = bytes.split("\\").slice(1).map(byteValue);
      return quote === "'" ? String.fromCharCode(...values) : new TextDecoder().decode(Uint8Array.from(values));
    }
    const plain = char === quote || char === "\\" ? char : simpleEscapes[char];
    if (plain === undefined) throw new Error(`unknown escape ${whole}; double the backslash, or quote with backticks`);
    return plain;
  });
}

export function parseCharacter(literal: string): number {
  const [char, ...rest] = unquote(literal);
  if (char === undefined || rest.length > 0) {
    throw new Error(`${literal} is not one character; put strings in double quotes`);
  }
  return char.codePointAt(0) ?? 0;
}

export function parseNumber(literal: string): Value {
  const negative = literal.startsWith("-");
  const digits = literal.replace(/^[+-]|_/g, "").toLowerCase();
  if (/^(?:0x[\da-f]+|0b[01]+|0o?[0-7]+|0|[1-9]\d*)$/.test(digits)) {
    const whole = BigInt(digits.replace(/^0(?=\d)/, "0o")) * (negative ? -1n : 1n);
    if (whole !== BigInt.asIntN(64, whole)) throw new Error(`${literal} is too large for an int`);
    return narrow(whole);
  }
  const [, whole, fraction = "", power] = /^0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/.exec(digits) ?? [];
  const size = power
    ? Number.parseInt(whole + fraction, 16) * 2 ** (Number(power) - 4 * fraction.length)
    : Number(digits);
  if (!Number.isFinite(size) || /^\d+$/.test(digits)) throw new Error(`${literal} is not a valid number`);
  return new Float(negative ? -size : size);
}
