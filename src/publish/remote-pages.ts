import { refreshRemotes } from "../assets/index.ts";
import { digest, manifestOf } from "../render/manifest.ts";
import { openStorage } from "../storage/store.ts";
import type { Publisher } from "./publisher.ts";
import { refreshLive } from "./refresh.ts";

/**
 * One bounded step: fetches the remote files that are due and, if the live release has pages made from an older copy
 * of one, compiles its files again. The dates of the copies are compared, so a step that is cut short loses nothing.
 */
export async function followRemotes(publisher: Publisher): Promise<{ done: boolean; failures: string[] }> {
  const { store, now } = publisher;
  const { live } = await store.pointer.read(store.bucket);
  const { newer, done, failures } = await refreshRemotes(
    openStorage(store),
    now(),
    live && manifestOf(live).remoteCopies,
  );
  if (!done || !live || Object.keys(newer).length === 0) return { done, failures };
  return { done: (await refreshLive(publisher, live, { refresh: digest(live.id, newer) })) !== "working", failures };
}
