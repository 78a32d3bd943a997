import { compileRegexp } from "../../go/regexp/regexp.ts";
import { RunningTime } from "../../go/time/running-time.ts";
import { Time } from "../../go/time/time.ts";
import { numberOf, unwrap } from "../../go/values/cast.ts";
import { compareBytes, isEqual } from "../../go/values/compare.ts";
import { type AnyList, keepPositions, positionsOf, toList } from "../../go/values/lists.ts";
import { entriesOf, lookupPath, splitPath } from "../../go/values/member.ts";
import { GoList, GoObject, isDictionary, isList, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import { sharedWith } from "./sets.ts";

type Test = (value: Value) => boolean;

/** Only two texts, two numbers or two times have an order. Any other pair gives NaN, which fails every test. */
function order(value: Value, match: Value): number {
  const a = unwrap(value);
  const b = unwrap(match);
  if (typeof a === "string" && typeof b === "string") return compareBytes(a, b);
  if (a instanceof Time && b instanceof Time) return a.compareSeconds(b);
  return Number(numberOf(a)) - Number(numberOf(b));
}

const isRecord = (value: Value): boolean => value instanceof GoObject && !(value instanceof Time || isList(value));

/** Undefined for values of different types, which Hugo holds to be neither equal nor unequal. */
function equality(value: Value, match: Value): boolean | undefined {
  if (value === match) return true;
  if (value === null || match === null || (typeof value === "boolean" && typeof match === "boolean")) return false;
  const difference = order(value, match);
  if (!Number.isNaN(difference)) return difference === 0;
  return isRecord(unwrap(value)) || isRecord(unwrap(match)) ? isEqual(value, match) : undefined;
}

/** The same for two texts, numbers or times that are equal. Other values have none. */
function memberKey(value: Value): string | number | undefined {
  const bare = unwrap(value);
  if (typeof bare === "string") return `"${bare}`;
  if (bare instanceof Time) return `@${bare.seconds}`;
  const number = numberOf(bare);
  return number === undefined ? undefined : Number(number);
}

/** Nil, bools and slices are neither in nor out of anything. */
function membership(match: Value, wanted: boolean): Test {
  if (!isList(match)) {
    const whole = unwrap(match);
    return (value) => {
      const part = unwrap(value);
      return typeof part === "string" && typeof whole === "string" && whole.includes(part) === wanted;
    };
  }
  if (match.length === 0) return (value) => !wanted && value !== null && !isList(value);
  const members = new Set(Array.from(match, memberKey));
  return (value) => {
    const key = memberKey(value);
    return key !== undefined && members.has(key) === wanted;
  };
}

function intersecting(match: Value): Test {
  if (!isList(match)) return () => false;
  const shared = sharedWith(match);
  return (value) => isList(value) && positionsOf(value).some(shared(value));
}

function like(match: Value): Test {
  const source = unwrap(match);
  if (typeof source !== "string") return () => false;
  const pattern = compileRegexp(source);
  return (value) => {
    const text = unwrap(value);
    return typeof text === "string" && pattern.test(text);
  };
}

function makeTest(operator: string, match: Value): Test {
  switch (operator) {
    case "":
    case "=":
    case "==":
    case "eq":
      return (value) => equality(value, match) === true;
    case "!=":
    case "<>":
    case "ne":
      return (value) => equality(value, match) === false;
    case ">=":
    case "ge":
      return (value) => order(value, match) >= 0;
    case ">":
    case "gt":
      return (value) => order(value, match) > 0;
    case "<=":
    case "le":
      return (value) => order(value, match) <= 0;
    case "<":
    case "lt":
      return (value) => order(value, match) < 0;
    case "in":
      return membership(match, true);
    case "not in":
      return membership(match, false);
    case "intersect":
      return intersecting(match);
    case "like":
      return like(match);
    default:
      throw new SiteError(
        `where has no operator "${operator}": use eq, ne, ge, gt, le, lt, in, not in, intersect or like`,
      );
  }
}

/** Text that is the same only for matches that select the same items. Objects have none. */
function spell(match: Value): string | undefined {
  const bare = unwrap(match);
  if (typeof bare === "string") return JSON.stringify(bare);
  if (bare === null || typeof bare === "boolean") return String(bare);
  if (bare instanceof Time) return bare instanceof RunningTime ? undefined : `@${bare.seconds}`;
  if (!Array.isArray(bare)) return numberOf(bare)?.toString();
  const items = bare.map(spell);
  return items.includes(undefined) ? undefined : `[${items.join()}]`;
}

/** The last argument is the value to match, and an operator may come before it. */
export function where(collection: Value, key: string, args: readonly Value[]): Value {
  const written = args.length === 1 ? "eq" : args[0];
  if (typeof written !== "string" || args.length > 2) {
    throw new SiteError('where takes a key, an operator and a value, as in where .Pages "Section" "ne" "blog"');
  }
  const operator = written.trim().toLowerCase();
  const match = args.at(-1) ?? null;
  const test = makeTest(operator, match);
  const path = splitPath(key);
  const spelling = spell(match);

  const select = (list: AnyList): AnyList =>
    (list instanceof GoList
      ? list.filterBy?.(path.join("."), test, spelling && `${operator} ${spelling}`)
      : undefined) ?? keepPositions(list, (position) => test(lookupPath(list.at(position) ?? null, path)));

  if (!isDictionary(collection)) return select(toList(collection));
  return new Map(entriesOf(collection).filter(([, items]) => isList(items) && select(items).length > 0));
}
