import { Resource } from "../../assets/resource.ts";
import type { CsvOptions } from "../../data/csv.ts";
import { type DataFormat, decodeData, detectFormat, formatOf } from "../../data/data.ts";
import { decodeText, notUtf8, seemsOtherCodePage } from "../../data/text.ts";
import { toBool, toText } from "../../go/values/cast.ts";
import type { Params, Value } from "../../go/values/value.ts";
import { bytesOfText } from "../../support/bytes.ts";
import { pending, SiteError } from "../../support/error.ts";

export function toFormat(name: string): DataFormat {
  const format = formatOf(name.trim());
  if (!format) throw new Error(`the format "${name}" is not supported; use json, toml, yaml, xml or csv`);
  return format;
}

function csvOptions(options: Params): CsvOptions {
  const targetType = toText(options.get("targetType") ?? "slice");
  if (targetType !== "slice" && targetType !== "map")
    throw new Error(`targetType must be slice or map, not "${targetType}"`);
  return {
    delimiter: toText(options.get("delimiter")) || ",",
    comment: toText(options.get("comment")) || undefined,
    lazyQuotes: toBool(options.get("lazyQuotes")),
    targetType,
  };
}

/** By a file's bytes, so that it is parsed once for as long as they stay cached, and not once for each page. */
const decoded = new WeakMap<
  Uint8Array,
  { readonly settings: string; readonly value: Value; readonly isGarbled: boolean }
>();

function decodeResource(resource: Resource, given: DataFormat | undefined, csv: CsvOptions): Value {
  const { mediaType, file } = resource.spec;
  const format = given ?? mediaType.suffixes.map(formatOf).find(Boolean) ?? toFormat(mediaType.type);
  const bytes = resource.bytes();
  if (!bytes) throw pending;
  const settings = JSON.stringify([format, csv]);
  let known = decoded.get(bytes);
  if (known?.settings !== settings) {
    known = { settings, value: decodeData(decodeText(bytes), format, file, csv), isGarbled: seemsOtherCodePage(bytes) };
    decoded.set(bytes, known);
  }
  if (known.isGarbled) resource.host.warn(notUtf8(file));
  return known.value;
}

function decodeString(text: string, given: DataFormat | undefined, csv: CsvOptions): Value {
  if (text.trim() === "") return null;
  const format = given ?? detectFormat(text, csv.delimiter);
  if (!format) throw new Error('cannot tell the format of the text; name it, as in (dict "format" "json")');
  try {
    return decodeData(text.isWellFormed() ? text : decodeText(bytesOfText(text)), format, "", csv);
  } catch (error) {
    // The text is in no file, so the error must point at the template.
    if (!(error instanceof SiteError)) throw error;
    throw new Error(`line ${error.position?.line ?? 1} of the ${format} text: ${error.reason}`, { cause: error });
  }
}

export function unmarshal(input: Value, options: Params): Value {
  const name = toText(options.get("format"));
  const format = name ? toFormat(name) : undefined;
  const csv = csvOptions(options);
  return input instanceof Resource ? decodeResource(input, format, csv) : decodeString(toText(input), format, csv);
}
