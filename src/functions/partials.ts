import { toText } from "../go/values/cast.ts";
import { namespace } from "./namespace.ts";

export const partialFunctions = namespace("partials", {
  "Include partial": (context, name, ...[dot]) => context.partial(toText(name), dot ?? null),
  "IncludeCached partialCached": (context, name, dot, ...variants) =>
    context.partialCached(toText(name), dot, variants),
});
