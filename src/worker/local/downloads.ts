import type { ResultStore } from "../../storage/types.ts";

/** The command line's cache of downloads, which the Worker reaches through a binding since it has no disk. */
export function storeBehind(binding: { fetch: typeof fetch }): ResultStore {
  const urlOf = (key: string) => `https://downloads.invalid/${key}`;
  return {
    async get(key) {
      const response = await binding.fetch(urlOf(key));
      return response.ok ? new Uint8Array(await response.arrayBuffer()) : undefined;
    },
    async put(key, bytes) {
      await binding.fetch(urlOf(key), { method: "PUT", body: bytes.slice() });
    },
  };
}
