import { builtins } from "../../go/template/builtins.ts";
import { describe, toText } from "../../go/values/cast.ts";
import { KeyValues } from "../../go/values/key-values.ts";
import { append, collect, toList } from "../../go/values/lists.ts";
import { Scratch } from "../../go/values/scratch.ts";
import { GoList, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import type { FunctionContext } from "../context.ts";
import { namespace } from "../namespace.ts";
import { dictionary, index, isSet, merge, querify } from "./maps.ts";
import { sample, shuffle } from "./random.ts";
import { after, delimit, first, last, reverse, sequence } from "./sequences.ts";
import { complement, contains, intersect, symmetricDifference, union, unique } from "./sets.ts";
import { sort } from "./sort.ts";
import { where } from "./where.ts";

function apply(context: FunctionContext, list: Value, name: string, args: readonly Value[]): Value {
  if (list === null) return [];
  const applied = name === "apply" ? undefined : (context.findFunction(name) ?? builtins.get(name));
  if (!applied) throw new SiteError(`can't apply "${name}": give the name of another template function`);
  if (args.length < applied.length - 1) {
    throw new SiteError(`too few arguments for ${name}: write "." for each item, as in apply $list "lower" "."`);
  }
  return Array.from(toList(list), (item) => applied(context, ...args.map((arg) => (arg === "." ? item : arg))) ?? null);
}

function group(key: Value, pages: Value): Value {
  if (key === null) throw new SiteError("nil is not a valid key to group by");
  if (pages instanceof GoList && "group" in pages && typeof pages.group === "function") return pages.group(key);
  throw new SiteError(`only pages can be grouped, not ${describe(pages)}`);
}

/** These functions take their main argument last, so that it can be piped in. */
function lastFirst(operation: (main: Value, others: Value[]) => Value) {
  return (_: unknown, first: Value, second: Value, ...rest: Value[]): Value => {
    const others = [first, second, ...rest];
    return operation(others.pop() ?? null, others);
  };
}

export const collectionFunctions = namespace("collections", {
  "After after": (_, count, list) => after(count, list),
  "Append append": lastFirst(append),
  "Apply apply": (context, list, name, ...args) => apply(context, list, toText(name), args),
  "Complement complement": lastFirst(complement),
  D: (_, seed, count, limit) => sample(seed, count, limit),
  "Delimit delimit": ({ config }, list, separator, lastSeparator = separator) =>
    delimit(list, toText(separator), toText(lastSeparator), config.language.key),
  "Dictionary dict": (_, ...pairs) => dictionary(pairs),
  "First first": (_, count, list) => first(count, list),
  "Group group": (_, key, pages) => group(key, pages),
  "In in": (_, list, value) => contains(list, value),
  "Index index": (_, collection, ...keys) => index(collection, keys),
  "Intersect intersect": (_, a, b) => intersect(a, b),
  "IsSet isSet isset": (_, collection, key) => isSet(collection, key),
  "KeyVals keyVals": (_, key, ...values) => new KeyValues(key, values),
  "Last last": (_, count, list) => last(count, list),
  "Merge merge": lastFirst((top, others) => others.reduceRight<Value>((over, under) => merge(under, over), top)),
  "NewScratch newScratch": (_) => new Scratch(),
  "Querify querify": (_, ...pairs) => querify(pairs),
  Reverse: (_, list) => reverse(list),
  "Seq seq": (_, bound, ...others) => sequence([bound, ...others]),
  "Shuffle shuffle": (context, list) => shuffle(toList(list), () => context.random()),
  "Slice slice": (_, ...items) => collect(items),
  "Sort sort": ({ config }, collection, key = "", order = "asc") =>
    sort(collection, toText(key), toText(order) === "desc", config.language.key),
  "SymDiff symdiff": (_, b, a) => symmetricDifference(toList(a), toList(b)),
  "Union union": (_, a, b) => union(a, b),
  "Uniq uniq": (_, list) => (list === null ? [] : unique(toList(list))),
  "Where where": (_, collection, key, argument, ...rest) => where(collection, toText(key), [argument, ...rest]),
});
