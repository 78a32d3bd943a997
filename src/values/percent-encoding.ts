import { Buffer } from "node:buffer";

/** Encodes every byte. */
export const percentEncode = (text: string): string =>
  Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");

/** As Go's `url.QueryEscape`. */
export const queryEscape = (text: string): string => text.replace(/[^\w.~ -]+/g, percentEncode).replaceAll(" ", "+");
