import { XMLParser, XMLValidator } from "fast-xml-parser";
import type { Value } from "../go/values/value.ts";
import { dataError, fromPlain, MAX_DEPTH, type Origin } from "./plain.ts";

const withoutPrefix = (name: string) => name.slice(name.indexOf(":") + 1);

/** The root element's content as Hugo gives it: "-name" for attributes, "#text", and lists for repeated elements. */
export function decodeXml(text: string, origin: Origin): Value {
  const xml = text.trimEnd().replace(/^\s*(?:<\?xml[^>]*>)?/, (head) => head.replace(/[^\n]/g, ""));
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) throw dataError(`invalid XML: ${verdict.err.msg}`, origin, verdict.err.line, verdict.err.col);
  const [root] = Object.values(parse(xml, origin));
  const value = fromPlain(root, text, origin, (node) => String(node).trim());
  if (value instanceof Map) return value;
  throw dataError("the root element holds no elements or attributes: put the data inside it", origin);
}

function parse(xml: string, origin: Origin): object {
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "-",
    ignoreDeclaration: true,
    ignorePiTags: true,
    parseTagValue: false,
    htmlEntities: true,
    maxNestedTags: MAX_DEPTH,
    transformTagName: withoutPrefix,
    transformAttributeName: (name) => `-${withoutPrefix(name.slice(1))}`,
  });
  try {
    return parser.parse(xml);
  } catch (error) {
    throw dataError(`invalid XML: ${(error as Error).message}`, origin);
  }
}
