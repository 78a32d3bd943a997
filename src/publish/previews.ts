import type { Pointer, Preview, ReleaseSummary } from "../storage/pointer.ts";
import { retireDropped } from "./history.ts";
import { PublishError, type Publisher } from "./publisher.ts";

/** The lists travel with the pointer, which every new isolate reads. */
const MOST_WITHHELD = 200;

export const previewPath = (id: string): string => `/_deckle/preview/${id}/`;

export interface ListedPreview extends Pick<Preview, "name" | "branch"> {
  /** From the root of the host. */
  readonly path: string;
  readonly release: ReleaseSummary;
  /** The pages that it no longer shows. */
  readonly withheld: readonly string[];
}

function listed({ name, id, branch, release, withheld = [] }: Preview): ListedPreview {
  return { name, branch, path: previewPath(id), release, withheld };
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

/**
 * Takes pages that have left the live site out of the previews that exist, and ends one that would lose too many.
 * A preview in format 1 has no such list yet, so it starts with all of the live site's `privatePages`.
 */
export function withholdFromPreviews(
  pointer: Pointer,
  { withdrawn, privatePages }: { withdrawn: readonly string[]; privatePages: readonly string[] },
  now: number,
): Pointer {
  const previews = pointer.previews
    .map((preview) => ({ ...preview, withheld: [...new Set([...(preview.withheld ?? privatePages), ...withdrawn])] }))
    .filter(({ withheld }) => withheld.length <= MOST_WITHHELD);
  return retireDropped(pointer, { ...pointer, previews }, now);
}

/** What to tell the writer of the previews that `withholdFromPreviews` ended. */
export function describeEnded(before: Pointer, after: Pointer): string[] {
  return before.previews
    .filter(({ name }) => !after.previews.some((preview) => preview.name === name))
    .map(
      ({ name }) =>
        `the preview "${name}" has ended, since over ${MOST_WITHHELD} pages have been hidden, moved or deleted since it was made. Publish it again if you need it`,
    );
}
