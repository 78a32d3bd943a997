import type { SiteInGit } from "../git/checkout.ts";
import type { StoredHistory } from "../git/history.ts";
import { extendHistory } from "../git/history-walk.ts";
import type { GitObjects } from "../git/objects.ts";
import { blobId } from "../storage/ids.ts";
import { packReader } from "../storage/packs.ts";
import { decodeRecord, encodeRecord } from "../storage/records.ts";
import { HISTORY_FILE } from "../storage/reserved-paths.ts";
import { filesAt } from "./changes.ts";
import type { Budget } from "./git-import.ts";
import type { PendingPublish } from "./pending.ts";
import type { Publisher } from "./publisher.ts";
import { changePending } from "./steps.ts";

/** Brings a publish's history file up to its commit. Undefined if the budget ran out. */
export async function importHistory(
  publisher: Publisher,
  from: PendingPublish,
  { remote, commit, folder, objects }: SiteInGit & { readonly objects: GitObjects },
  budget: Budget,
): Promise<PendingPublish | undefined> {
  const reader = packReader(publisher.store.bucket);
  const [file] = await filesAt(reader, from.tree, [HISTORY_FILE]);
  let history = file && decodeRecord<StoredHistory>(await reader.read(file.ref), "The history");
  let pending = from;
  while (history?.head !== commit || history.unfinished || history.folder !== folder.join("/")) {
    if (budget.steps-- <= 0) return undefined;
    history = await extendHistory({ remote, objects, commit, folder: folder.join("/") }, history);
    const bytes = encodeRecord(history);
    pending = await changePending(publisher, pending, (writer) => {
      return new Map([[HISTORY_FILE, { path: HISTORY_FILE, id: blobId(bytes), ref: writer.add(bytes) }]]);
    });
  }
  return pending;
}
