import { humanize } from "../go/text/humanize.ts";
import { pluralize, singularize } from "../go/text/inflect.ts";
import { toText } from "../go/values/cast.ts";
import { namespace } from "./namespace.ts";

export const inflectFunctions = namespace("inflect", {
  "Humanize humanize": (_, text) => humanize(toText(text)),
  "Pluralize pluralize": (_, text) => pluralize(toText(text)),
  "Singularize singularize": (_, text) => singularize(toText(text)),
});
