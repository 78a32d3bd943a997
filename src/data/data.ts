import { asDecoded } from "../go/values/type-name.ts";
import type { Value } from "../go/values/value.ts";
import { textOfBytes } from "../support/bytes.ts";
import type { Warn } from "../support/error.ts";
import { type CsvOptions, decodeCsv } from "./csv.ts";
import { decodeJson } from "./json.ts";
import { checkTextSize, notUtf8, seemsOtherCodePage } from "./text.ts";
import { decodeToml } from "./toml.ts";
import { decodeXml } from "./xml.ts";
import { decodeYaml } from "./yaml.ts";

export type DataFormat = "yaml" | "toml" | "json" | "xml" | "csv";

const decoders = { yaml: decodeYaml, toml: decodeToml, json: decodeJson, xml: decodeXml, csv: decodeCsv };

/** The format that a file's name, a bare suffix or a format's name stands for. */
export function formatOf(name: string): DataFormat | undefined {
  const suffix = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  if (suffix === "yml") return "yaml";
  return Object.hasOwn(decoders, suffix) ? (suffix as DataFormat) : undefined;
}

/** A file's bytes as a template's string. Only now is the name known of data that the template may go on to parse. */
export function contentOfFile(bytes: Uint8Array, file: string, warn: Warn): string {
  if (formatOf(file) && seemsOtherCodePage(bytes)) warn(notUtf8(file));
  return textOfBytes(bytes);
}

/** Guesses as Hugo does: by the telltale character that comes first. */
export function detectFormat(text: string, delimiter = ","): DataFormat | undefined {
  const signs = [
    [delimiter, "csv"],
    ["{", "json"],
    [":", "yaml"],
    ["<", "xml"],
    ["=", "toml"],
  ] as const;
  return signs
    .map(([sign, format]) => ({ at: text.indexOf(sign), format }))
    .filter(({ at }) => at !== -1)
    .sort((a, b) => a.at - b.at)[0]?.format;
}

/** Maps keep the case of their keys: see `toParams`. `file` is for errors. */
export function decodeData(text: string, format: DataFormat, file: string, options: CsvOptions = {}): Value {
  checkTextSize(file, text.length);
  if (format !== "csv" && text.trim() === "") return new Map();
  const value = decoders[format](text, { file, firstLine: 1 }, options);
  return format === "csv" ? value : asDecoded(value);
}
