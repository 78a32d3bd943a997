import { toFloat, toText, toWhole } from "../go/values/cast.ts";
import { Float } from "../go/values/value.ts";
import { namespace } from "./namespace.ts";

export const castFunctions = namespace("cast", {
  "ToInt int": (_, value) => toWhole(value),
  "ToFloat float": (_, value) => new Float(toFloat(value)),
  "ToString string": (_, value) => toText(value),
});
