import { compareValues, isEqual } from "../go/values/compare.ts";
import { isTruthy } from "../go/values/truth.ts";
import type { Value } from "../go/values/value.ts";
import { namespace } from "./namespace.ts";

function ordering(holds: (order: number) => boolean) {
  return (_: unknown, first: Value, second: Value, ...others: Value[]): boolean =>
    holds(compareValues(first, second)) && others.every((other) => holds(compareValues(first, other)));
}

function equalsAny(first: Value, second: Value, others: readonly Value[]): boolean {
  return isEqual(first, second) || others.some((other) => isEqual(first, other));
}

export const compareFunctions = namespace("compare", {
  "Eq eq": (_, first, second, ...others) => equalsAny(first, second, others),
  "Ne ne": (_, first, second, ...others) => !equalsAny(first, second, others),
  "Lt lt": ordering((order) => order < 0),
  "Le le": ordering((order) => order <= 0),
  "Gt gt": ordering((order) => order > 0),
  "Ge ge": ordering((order) => order >= 0),
  "Default default": (_, fallback, given = null) => (given === false || isTruthy(given) ? given : fallback),
  "Conditional cond": (_, condition, ifTrue, ifFalse) => (isTruthy(condition) ? ifTrue : ifFalse),
});
