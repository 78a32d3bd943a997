import { toText } from "../values/cast.ts";
import { humanize } from "../values/humanize.ts";
import { pluralize, singularize } from "../values/inflect.ts";
import { namespace } from "./namespace.ts";

export const inflectFunctions = namespace("inflect", {
  "Humanize humanize": (_, text) => humanize(toText(text)),
  "Pluralize pluralize": (_, text) => pluralize(toText(text)),
  "Singularize singularize": (_, text) => singularize(toText(text)),
});
