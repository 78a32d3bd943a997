import { escapeHtml } from "../go/text/html-escape.ts";
import { withoutForbidden } from "../render/well-formed.ts";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Lines of XML. */
export type Xml = readonly string[];

const escapeXml = (text: string | number): string => escapeHtml(withoutForbidden(String(text)));

function opening(name: string, attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value = ""]) => value !== "");
  return `<${name}${given.map(([key, value = ""]) => ` ${key}="${escapeXml(value)}"`).join("")}`;
}

/** An element with text, which may be empty. */
export const required = (name: string, text: string | number, attributes: Attributes = {}): Xml => [
  `${opening(name, attributes)}>${escapeXml(text)}</${name}>`,
];

/** An element with text, or nothing if there is none. */
export const optional = (name: string, text: string | number | undefined, attributes: Attributes = {}): Xml =>
  text ? required(name, text, attributes) : [];

export const empty = (name: string, attributes: Attributes): Xml => [`${opening(name, attributes)}/>`];

export const parent = (name: string, attributes: Attributes, children: readonly Xml[]): Xml => [
  `${opening(name, attributes)}>`,
  ...children.flat().map((line) => `  ${line}`),
  `</${name}>`,
];

export const xmlDocument = (root: Xml): string => `<?xml version="1.0" encoding="utf-8"?>\n${root.join("\n")}\n`;
