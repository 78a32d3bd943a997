import { calculate, type Operator, roundAwayFromZero } from "../go/values/arithmetic.ts";
import { toFloat, toWhole } from "../go/values/cast.ts";
import { Float, isList, narrow, type Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { namespace } from "./namespace.ts";

function arithmetic(operator: Operator) {
  return (_: unknown, first: Value, second: Value, ...others: Value[]): Value =>
    others.reduce<Value>((result, other) => calculate(operator, result, other), calculate(operator, first, second));
}

function unary(operation: (number: number) => number) {
  return (_: unknown, value: Value): Float => new Float(operation(toFloat(value)));
}

function binary(operation: (a: number, b: number) => number) {
  return (_: unknown, a: Value, b: Value): Float => new Float(operation(toFloat(a), toFloat(b)));
}

/** Takes numbers, slices of numbers, or both. */
function aggregate(operation: (a: number, b: number) => number) {
  return (_: unknown, first: Value, ...others: Value[]): Float => {
    const numbers = [first, ...others].flatMap((input) => (isList(input) ? [...input] : [input])).map(toFloat);
    return new Float(numbers.length === 0 ? 0 : numbers.reduce((a, b) => operation(a, b)));
  };
}

function remainder(dividend: Value, divisor: Value): number | bigint {
  const a = toWhole(dividend);
  const b = toWhole(divisor);
  if (b === 0) throw new SiteError("can't divide the value by 0");
  // Adding 0 turns -0 into 0.
  return typeof a === "number" && typeof b === "number" ? (a % b) + 0 : narrow(BigInt(a) % BigInt(b));
}

export const mathFunctions = namespace("math", {
  "Add add": arithmetic("add"),
  "Sub sub": arithmetic("subtract"),
  "Mul mul": arithmetic("multiply"),
  "Div div": arithmetic("divide"),
  "Mod mod": (_, dividend, divisor) => remainder(dividend, divisor),
  "ModBool modBool": (_, dividend, divisor) => remainder(dividend, divisor) === 0,
  "Pow pow": binary(Math.pow),
  Abs: unary(Math.abs),
  Ceil: unary(Math.ceil),
  Floor: unary(Math.floor),
  Round: unary(roundAwayFromZero),
  Sqrt: unary(Math.sqrt),
  Log: unary(Math.log),
  Sin: unary(Math.sin),
  Cos: unary(Math.cos),
  Tan: unary(Math.tan),
  Asin: unary(Math.asin),
  Acos: unary(Math.acos),
  Atan: unary(Math.atan),
  Atan2: binary(Math.atan2),
  ToDegrees: unary((radians) => (radians * 180) / Math.PI),
  ToRadians: unary((degrees) => (degrees * Math.PI) / 180),
  Max: aggregate(Math.max),
  Min: aggregate(Math.min),
  Sum: aggregate((a, b) => a + b),
  Product: aggregate((a, b) => a * b),
  Pi: (_) => new Float(Math.PI),
  MaxInt64: (_) => 2n ** 63n - 1n,
  Rand: (context) => new Float(context.random()),
  Counter: (context) => context.count(),
});
