import { createHash, createHmac } from "node:crypto";
import { toText } from "../go/values/cast.ts";
import type { Value } from "../go/values/value.ts";
import { bytesOfText, textOfBytes } from "../support/bytes.ts";
import { namespace } from "./namespace.ts";

const algorithms = ["md5", "sha1", "sha256", "sha384", "sha512"];

function toAlgorithm(value: Value): string {
  const name = toText(value);
  if (algorithms.includes(name)) return name;
  throw new Error(`"${name}" is not a supported hash algorithm; use one of ${algorithms.join(", ")}`);
}

const bytesOf = (value: Value): Uint8Array => bytesOfText(toText(value));
const digest = (algorithm: string, input: Value): string => createHash(algorithm).update(bytesOf(input)).digest("hex");

export const cryptoFunctions = namespace("crypto", {
  "MD5 md5": (_, input) => digest("md5", input),
  "SHA1 sha1": (_, input) => digest("sha1", input),
  "SHA256 sha256": (_, input) => digest("sha256", input),
  Hash: (_, first, ...[input]) => (input === undefined ? digest("sha256", first) : digest(toAlgorithm(first), input)),
  "HMAC hmac": (_, algorithm, key, message, ...[encoding]) => {
    const mac = createHmac(toAlgorithm(algorithm), bytesOf(key)).update(bytesOf(message));
    const name = toText(encoding ?? "hex");
    if (name !== "hex" && name !== "binary")
      throw new Error(`"${name}" is not a supported encoding; use hex or binary`);
    return name === "hex" ? mac.digest("hex") : textOfBytes(mac.digest());
  },
});
