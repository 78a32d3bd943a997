import { toText } from "../go/values/cast.ts";
import { sprint, sprintf, sprintln } from "../go/values/format.ts";
import type { Value } from "../go/values/value.ts";
import type { FunctionContext } from "./context.ts";
import { namespace } from "./namespace.ts";

function report(context: FunctionContext, level: "fail" | "warn", message: string, id?: Value): "" {
  if (id === undefined) context[level](message);
  else if (!context.config.ignoreLogs.includes(toText(id).toLowerCase())) {
    context[level](`${message}\nTo silence this, add "${toText(id)}" to ignoreLogs in the site's configuration.`);
  }
  return "";
}

export const fmtFunctions = namespace("fmt", {
  "Print print": (_, ...args) => sprint(...args),
  "Printf printf": (_, format, ...args) => sprintf(toText(format), ...args),
  "Println println": (_, ...args) => sprintln(...args),
  "Errorf errorf": (context, format, ...args) => report(context, "fail", sprintf(toText(format), ...args)),
  "Warnf warnf": (context, format, ...args) => report(context, "warn", sprintf(toText(format), ...args)),
  "Erroridf erroridf": (context, id, format, ...args) => report(context, "fail", sprintf(toText(format), ...args), id),
  "Warnidf warnidf": (context, id, format, ...args) => report(context, "warn", sprintf(toText(format), ...args), id),
  Errormf: (context, _position, format, ...args) => report(context, "fail", sprintf(toText(format), ...args)),
  Warnmf: (context, _position, format, ...args) => report(context, "warn", sprintf(toText(format), ...args)),
});
