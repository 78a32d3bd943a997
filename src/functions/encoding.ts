import { Buffer } from "node:buffer";
import { describe, toBool, toText } from "../go/values/cast.ts";
import { encodeLongJson } from "../go/values/json.ts";
import { html, type Safe, type Value } from "../go/values/value.ts";
import { bytesOfText, textOfBytes } from "../support/bytes.ts";
import { namespace } from "./namespace.ts";
import { toOptions } from "./options.ts";

const encode = (input: Value, encoding: "base64" | "hex"): string => bytesOfText(toText(input)).toString(encoding);

function decode(text: string, encoding: "base64" | "hex", shape: RegExp, groupSize: number): string {
  // Buffer skips what it cannot read, where Go refuses it.
  if (!shape.test(text) || text.length % groupSize !== 0) throw new Error(`${describe(text)} is not valid ${encoding}`);
  return textOfBytes(Buffer.from(text, encoding));
}

function jsonify(args: readonly Value[]): Safe {
  const [first, second] = args;
  if (args.length > 2) throw new Error("too many arguments; give the options, then the value");
  if (second === undefined) return first === undefined ? html("") : encodeLongJson(first);
  const options = toOptions(first);
  return encodeLongJson(second, {
    prefix: toText(options.get("prefix")),
    indent: toText(options.get("indent")),
    noHtmlEscape: toBool(options.get("noHTMLEscape")),
  });
}

export const encodingFunctions = namespace("encoding", {
  "Base64Encode base64Encode": (_, input) => encode(input, "base64"),
  "Base64Decode base64Decode": (_, input) =>
    decode(toText(input).replace(/[\r\n]/g, ""), "base64", /^[a-zA-Z\d+/]*={0,2}$/, 4),
  HexEncode: (_, input) => encode(input, "hex"),
  HexDecode: (_, input) => decode(toText(input), "hex", /^[\da-f]*$/i, 2),
  "Jsonify jsonify": (_, ...args) => jsonify(args),
});
