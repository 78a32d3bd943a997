import { unwrap } from "../go/values/cast.ts";
import { Float, isDictionary, isList, type Value } from "../go/values/value.ts";
import { index } from "./collections/maps.ts";
import type { Functions } from "./context.ts";
import { formatNumberCustom } from "./lang.ts";

const loadData = "resources.Get or resources.GetRemote, with transform.Unmarshal";

/** Functions that Hugo has removed and that still work here, each with what to use instead. */
export const removedFunctionAdvice: ReadonlyMap<string, string> = new Map([
  ["echoParam", "index"],
  ["collections.EchoParam", "index"],
  ["lang.NumFmt", "lang.FormatNumberCustom"],
  ["getJSON", loadData],
  ["getCSV", loadData],
  ["data.GetJSON", loadData],
  ["data.GetCSV", loadData],
  ["crypto.FNV32a", "hash.FNV32a"],
  ["resources.ToCSS", "css.Sass"],
]);

/** Gives "" for anything but a text, a number or a bool. */
function echoParam(_: unknown, collection: Value, key: Value): Value {
  const isIndexable = isDictionary(collection) || (isList(collection) && typeof key === "number");
  const found = isIndexable ? unwrap(index(collection, [key])) : null;
  return found instanceof Float || typeof found !== "object" ? found : "";
}

export const removedFunctions: Functions = {
  echoParam,
  "collections.EchoParam": echoParam,
  "lang.NumFmt": formatNumberCustom,
};
