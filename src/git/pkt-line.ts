import { Buffer } from "node:buffer";
import { ByteReader } from "./byte-reader.ts";
import { damaged } from "./error.ts";

/** Git's framing, as gitprotocol-common(5) and gitprotocol-v2(5) give it. */
export type Packet = Uint8Array | "flush" | "delimiter";

export function encodePackets(packets: readonly Packet[]): Uint8Array {
  const frame = (packet: Packet): Uint8Array[] => {
    if (typeof packet === "string") return [Buffer.from(packet === "flush" ? "0000" : "0001")];
    return [Buffer.from((packet.length + 4).toString(16).padStart(4, "0")), packet];
  };
  return Buffer.concat(packets.flatMap(frame));
}

export async function* readPackets(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Packet> {
  const reader = new ByteReader(chunks);
  try {
    while ((await reader.peek(1)).length > 0) {
      const digits = (await reader.read(4)).toString("latin1");
      if (!/^[\da-f]{4}$/i.test(digits) || digits === "0003") throw damaged("a line has no length");
      const length = Number.parseInt(digits, 16);
      if (length >= 4) yield await reader.read(length - 4);
      else yield length === 1 ? "delimiter" : "flush";
    }
  } finally {
    await reader.close();
  }
}
