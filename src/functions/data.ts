import { Options } from "../assets/options.ts";
import { getRemote } from "../assets/remote/resource.ts";
import { cleanPath } from "../assets/transforms.ts";
import type { CsvOptions } from "../data/csv.ts";
import { type DataFormat, decodeData } from "../data/data.ts";
import { decodeFile } from "../data/text.ts";
import { toText } from "../go/values/cast.ts";
import { isDictionary, type Value } from "../go/values/value.ts";
import { pending } from "../support/error.ts";
import type { FunctionContext } from "./context.ts";
import { namespace } from "./namespace.ts";

/** The parts make up a URL, or a path from the site's root. A map after them holds request headers. */
function load(context: FunctionContext, format: DataFormat, parts: Value[], csv?: CsvOptions): Value {
  const { assets, files, needs } = context;
  const headers = isDictionary(parts.at(-1)) ? (parts.pop() ?? null) : null;
  const place = parts.map(toText).join("");
  const decode = (bytes: Uint8Array | undefined, file: string) => {
    if (!bytes) throw pending;
    return decodeData(decodeFile(bytes, file, context.warn), format, file, csv);
  };
  const isRemote = /^https?:/i.test(place);
  const remote =
    isRemote && needs.complete(() => getRemote(assets, place, new Options(new Map([["headers", headers]]))));
  if (remote) return decode(remote.bytes(), remote.spec.file);
  const entry = !isRemote && files.get(cleanPath(place));
  if (entry) return decode(files.want(entry), entry.path);
  context.warn(`there is no data at ${place.replace(/\?.*/s, "")}`);
  return null;
}

/** Hugo has removed these. */
export const dataFunctions = namespace("data", {
  "GetJSON getJSON": (context, first, ...rest) => load(context, "json", [first, ...rest]),
  "GetCSV getCSV": (context, separator, first, ...rest) =>
    load(context, "csv", [first, ...rest], { delimiter: toText(separator) }),
});
