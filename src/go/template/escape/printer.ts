import type { Value } from "../../values/value.ts";
import { type Command, functionName } from "../ast.ts";
import { builtins } from "../builtins.ts";
import * as filter from "./filters.ts";
import type { Place } from "./place.ts";

export type Filter = (value: Value) => string;

function urlFilters({ urlPart }: Place, inPath: Filter): Filter[] {
  if (urlPart === "unknown") {
    throw new Error(
      "this value may be in a URL's path or its query, depending on a branch before it; move it into the branch",
    );
  }
  if (urlPart === "query") return [filter.inUrlQuery];
  return urlPart === "start" ? [filter.atUrlStart, inPath] : [inPath];
}

function languageFilters(place: Place): Filter[] {
  switch (place.state) {
    case "text":
      return [filter.inHtml];
    case "rcdata":
      return [filter.inRcdata];
    case "attribute":
    case "metaContent":
      return [];
    case "metaUrl":
      return [filter.atUrlStart];
    case "attributeName":
      return [filter.asAttributeName];
    case "url":
    case "cssUrl":
    case "cssUrlDouble":
    case "cssUrlSingle":
      return urlFilters(place, filter.inUrlPath);
    case "cssDouble":
    case "cssSingle":
      return urlFilters(place, filter.inStyleString);
    case "srcset":
      return [filter.inSrcset];
    case "js":
      return [filter.asScriptValue];
    case "jsDouble":
    case "jsSingle":
      return [filter.inScriptString];
    case "jsTemplate":
      return [filter.inTemplateLiteral];
    case "jsRegexp":
      return [filter.inRegexp];
    case "css":
      return [filter.asStyleValue];
    default:
      return [filter.inComment];
  }
}

/** What a value must pass through to be safe in this place. */
export function filtersFor(place: Place): Filter[] {
  const filters = languageFilters(place);
  if (place.quote) filters.push(place.quote === "space" ? filter.inBareAttribute : filter.inAttribute);
  return filters;
}

export function printer(filters: readonly Filter[]): Filter {
  return filters.reduce((first, second) => (value) => second(first(value)));
}

const standsInFor = new Map<string | undefined, readonly Filter[]>([
  ["html", [filter.inHtml, filter.inRcdata, filter.inAttribute]],
  ["urlquery", [filter.inUrlPath, filter.inUrlQuery]],
]);

interface Output {
  readonly commands: readonly Command[];
  readonly filters: readonly Filter[] | undefined;
}

/** A pipeline that ends in `html` or `urlquery` is not escaped twice: that function takes its filter's turn. */
export function withOwnEscaper(commands: readonly Command[], filters: readonly Filter[] | undefined): Output {
  const last = commands.at(-1);
  const name = functionName(last?.head);
  const replaced = standsInFor.get(name);
  const escaper = builtins.get(name ?? "");
  if (!last || !escaper || !replaced || !filters?.some((each) => replaced.includes(each))) return { commands, filters };
  const print: Command = { head: { kind: "function", at: last.head.at, name: "print" }, args: last.args };
  const [only] = last.args;
  const isPiped = commands.length > 1;
  const rest = !only ? [] : last.args.length === 1 && !isPiped ? [{ head: only, args: [] }] : [print];
  return {
    commands: [...commands.slice(0, -1), ...rest],
    filters: filters.map((each) => (replaced.includes(each) ? (value) => String(escaper(undefined, value)) : each)),
  };
}
