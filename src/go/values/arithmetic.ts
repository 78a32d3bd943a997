import { SiteError } from "../../support/error.ts";
import { describe, numberOf, unwrap } from "./cast.ts";
import { Float, narrow, type Value } from "./value.ts";

const operators = {
  add: { float: (a: number, b: number) => a + b, int: (a: bigint, b: bigint) => a + b },
  subtract: { float: (a: number, b: number) => a - b, int: (a: bigint, b: bigint) => a - b },
  multiply: { float: (a: number, b: number) => a * b, int: (a: bigint, b: bigint) => a * b },
  divide: { float: (a: number, b: number) => a / b, int: (a: bigint, b: bigint) => a / b },
};

export type Operator = keyof typeof operators;

/** Two ints give an int, which wraps at 64 bits. A float makes the result a float. Texts can be added. */
export function calculate(operator: Operator, a: Value, b: Value): Value {
  const left = numberOf(a);
  const right = numberOf(b);
  if (left === undefined || right === undefined) {
    const texts = [unwrap(a), unwrap(b)];
    if (operator === "add" && texts.every((text) => typeof text === "string")) return `${texts[0]}${texts[1]}`;
    throw new SiteError(`can't ${operator} ${describe(a)} and ${describe(b)}: convert them with int or float`);
  }
  if (operator === "divide" && right === 0) throw new SiteError("can't divide the value by 0");
  const { float, int } = operators[operator];
  const rough = float(Number(left), Number(right));
  if (a instanceof Float || b instanceof Float) return new Float(rough);
  // Adding 0 turns -0 into 0.
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(rough)) return rough + 0;
  return narrow(BigInt.asIntN(64, int(BigInt(left), BigInt(right))));
}

/** Math.round takes -2.5 to -2. */
export const roundAwayFromZero = (number: number): number => Math.sign(number) * Math.round(Math.abs(number));
