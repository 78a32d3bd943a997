import { requestContext } from "../render/request-context.ts";
import type { Pointer, Preview, ReleaseSummary } from "../storage/pointer.ts";
import { openStorage } from "../storage/store.ts";
import type { Release } from "../storage/types.ts";
import { retireDropped } from "./history.ts";
import { PublishError, type Publisher } from "./publisher.ts";

/** The lists travel with the pointer, which every new isolate reads. */
const MOST_WITHHELD = 200;

export const previewPath = (id: string): string => `/_deckle/preview/${id}/`;

export interface ListedPreview extends Pick<Preview, "name" | "branch"> {
  /** From the root of the host. */
  readonly path: string;
  readonly release: ReleaseSummary;
}

function listed({ name, id, branch, release }: Preview): ListedPreview {
  return { name, branch, path: previewPath(id), release };
}

export async function listPreviews({ store }: Publisher): Promise<ListedPreview[]> {
  return (await store.pointer.read(store.bucket)).previews.map(listed);
}

/** A branch keeps its deployed revision, so its preview comes back only with its next push, at another URL. */
export async function removePreview({ store, now }: Publisher, name: string): Promise<ListedPreview> {
  let removed: Preview | undefined;
  await store.pointer.move(store.bucket, (pointer) => {
    removed = pointer.previews.find((preview) => preview.name === name);
    const previews = pointer.previews.filter((preview) => preview !== removed);
    return removed && retireDropped(pointer, { ...pointer, previews }, now());
  });
  if (!removed) throw new PublishError(`No preview is named "${name}". Run "deckle previews" to see those that are`);
  return listed(removed);
}

/** Takes the pages of these files out of the previews that exist, and ends one that would lose too many. */
export function withholdFromPreviews(pointer: Pointer, files: readonly string[], now: number): Pointer {
  if (files.length === 0) return pointer;
  const previews = pointer.previews
    .map((preview) => ({ ...preview, withheld: [...new Set([...(preview.withheld ?? []), ...files])] }))
    .filter(({ withheld }) => withheld.length <= MOST_WITHHELD);
  return retireDropped(pointer, { ...pointer, previews }, now);
}

/**
 * The files of the pages that a preview must not show, since they are private on the live site or were. A preview that
 * the writer has made since the last publish is exempt: it may be there to try out making a page public.
 */
export async function withheldFrom({ store, engine, now }: Publisher, preview: Preview, live: Release | undefined) {
  const context = requestContext(openStorage(store));
  const edition =
    live && live.id !== preview.madeOver ? engine.open(live, { now: now(), audience: "public" }) : undefined;
  const hidden = (await edition?.hiddenPages(context)) ?? [];
  return [...(preview.withheld ?? []), ...hidden.flatMap(({ reason, file }) => (reason === "private" ? file : []))];
}

/** What to tell the writer of the previews that `withholdFromPreviews` ended. */
export function describeEnded(before: Pointer, after: Pointer): string[] {
  return before.previews
    .filter(({ name }) => !after.previews.some((preview) => preview.name === name))
    .map(
      ({ name }) =>
        `the preview "${name}" has ended, since over ${MOST_WITHHELD} private pages have been moved or deleted since it was made. Publish it again if you need it`,
    );
}
