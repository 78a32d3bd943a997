import { closestName } from "../../support/closest.ts";
import { SiteError } from "../../support/error.ts";
import { describe } from "./cast.ts";
import { compareBytes } from "./compare.ts";
import { typeName } from "./type-name.ts";
import { type Dictionary, GoMap, GoObject, isDictionary, Params, type Value } from "./value.ts";

type Member = Value | undefined | ((...args: Value[]) => Value | undefined);

export const isExported = (name: string): boolean => name >= "A" && name < "[";

/** A map's keys in the order in which Go visits them. */
export const sortedKeys = (map: Dictionary): string[] => [...map.keys()].sort(compareBytes);

export function entriesOf(map: Dictionary): [string, Value][] {
  const entries: [string, Value][] = [];
  for (const key of map.keys()) entries.push([key, map.get(key) ?? null]);
  return entries;
}

export const sortedEntries = (map: Dictionary): [string, Value][] =>
  sortedKeys(map).map((key) => [key, map.get(key) ?? null]);

export function tooFewArguments(fewest: number, given: number): never {
  throw new Error(`needs at least ${fewest} argument${fewest === 1 ? "" : "s"}, but got ${given}`);
}

function unknownMember(target: Value, name: string): Error {
  const names: string[] = [];
  for (let owner = target; owner instanceof GoObject; owner = Object.getPrototypeOf(owner)) {
    names.push(...Object.getOwnPropertyNames(owner).filter(isExported));
  }
  const guess = closestName(name, names);
  const remedy = guess ? `did you mean .${guess}?` : "check the name, and what the dot is here";
  return new Error(`can't evaluate field ${name} in type ${typeName(target)}; ${remedy}`);
}

/** What `.Name args…` gives: a field, a method's result or a map's entry. */
export function readMember(target: Value, name: string, args: readonly Value[]): Value {
  if (target instanceof GoObject && isExported(name)) {
    const member = (target as unknown as Record<string, Member>)[name];
    if (typeof member === "function") {
      if (args.length < member.length) tooFewArguments(member.length, args.length);
      return (args.length === 0 ? member.call(target) : member.apply(target, args as Value[])) ?? null;
    }
    if (member !== undefined || name in target) return field(member, args);
    if (target.embedded) return readMember(target.embedded(), name, args);
  }
  if (target instanceof Map || target instanceof GoMap) return field(target.get(name), args);
  throw unknownMember(target, name);
}

const NO_ARGUMENTS: readonly Value[] = [];
const entryOf = Map.prototype.get;

/** As `readMember` without arguments, with short cuts for the commonest targets. */
export function memberReader(name: string): (target: Exclude<Value, null>) => Value {
  const lowerName = name.toLowerCase();
  const exported = isExported(name);
  // One place in a template nearly always meets one type and one method, so what was learnt of those is kept.
  let objectType: unknown;
  let method: Member;
  return (target) => {
    const { constructor: type } = target;
    if (type === Params) return entryOf.call(target, lowerName) ?? null;
    if (type === Map) return entryOf.call(target, name) ?? null;
    if (type === objectType || (exported && target instanceof GoObject)) {
      objectType = type;
      const member = (target as unknown as Record<string, Member>)[name];
      if (typeof member !== "function") return member === undefined ? readMember(target, name, NO_ARGUMENTS) : member;
      if (member === method) return member.call(target) ?? null;
      // A method of one object alone may hold on to that object's pass.
      if (member.length === 0 && !Object.hasOwn(target as object, name)) method = member;
    } else if (target instanceof Params) return target.get(lowerName) ?? null;
    return readMember(target, name, NO_ARGUMENTS);
  };
}

function field(value: Value | undefined, args: readonly Value[]): Value {
  if (args.length > 0) throw new Error("is not a method, so it takes no arguments");
  return value ?? null;
}

/** The fields of an object that stands for a Go struct, in the order of their declaration. */
export function structFields(object: GoObject): [string, Value][] {
  return Object.entries(object).filter(([name, value]) => isExported(name) && typeof value !== "function");
}

/** A field, a method without arguments or a map's entry. Undefined if the value cannot have one of this name. */
export function lookupMember(value: Value, name: string): Value | undefined {
  if (value instanceof GoObject && isExported(name)) {
    if (name in value) {
      const member: Member = Reflect.get(value, name);
      if (typeof member !== "function") return member ?? null;
      if (member.length > 0)
        throw new SiteError(`${name} of ${describe(value)} needs arguments, so it cannot be a key`);
      return member.call(value) ?? null;
    }
    if (value.embedded) return lookupMember(value.embedded(), name);
  }
  return isDictionary(value) ? (value.get(name) ?? null) : undefined;
}

export const splitPath = (path: string): string[] => path.replace(/^\.+|\.$/g, "").split(".");

/** The value at a path such as `Params.author.name`, or nil if there is none. */
export function lookupPath(value: Value, path: string | readonly string[]): Value {
  let found = value;
  for (const name of typeof path === "string" ? splitPath(path) : path) found = lookupMember(found, name) ?? null;
  return found;
}
