import { GoObject, isDictionary, isList, type Value } from "../go/values/value.ts";
import { namespace } from "./namespace.ts";

/** As in Go, a value is of a kind if it has that kind's methods. */
function having(...members: string[]) {
  return (_: unknown, value: Value): boolean => value instanceof GoObject && members.every((name) => name in value);
}

function imageWith(...levels: unknown[]) {
  return (_: unknown, value: Value): boolean =>
    value instanceof GoObject && "imageSupport" in value && levels.includes(value.imageSupport);
}

export const reflectFunctions = namespace("reflect", {
  IsMap: (_, value) => isDictionary(value),
  IsSlice: (_, value) => isList(value),
  IsPage: having("Kind", "IsHome"),
  IsSite: having("BaseURL", "Home"),
  IsResource: having("ResourceType", "RelPermalink"),
  IsImageResource: imageWith("basic", "meta", "processable"),
  IsImageResourceWithMeta: imageWith("meta", "processable"),
  IsImageResourceProcessable: imageWith("processable"),
});
