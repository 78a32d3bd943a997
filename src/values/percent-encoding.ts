import { Buffer } from "node:buffer";

/** Encodes every byte. */
export const percentEncode = (text: string): string =>
  Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");

/** As Go's `url.QueryEscape`. */
export const queryEscape = (text: string): string => text.replace(/[^\w.~ -]+/g, percentEncode).replaceAll(" ", "+");

export function percentDecode(text: string): string {
  const broken = /%(?![\da-f]{2}).{0,2}/i.exec(text);
  if (broken) throw new Error(`invalid URL escape "${broken[0]}"; write a percent sign as %25`);
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}
