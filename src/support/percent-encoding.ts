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

/** Undefined for a path with a broken escape. macOS may send "é" as two code points; sites hold one. */
export function decodePath(path: string): string | undefined {
  if (!path.includes("%")) return path;
  try {
    return decodeURIComponent(path).normalize("NFC");
  } catch {
    return undefined;
  }
}

export const encodePath = (path: string): string => encodeURI(path).replace(/[?#]/g, encodeURIComponent);
