import type { Losses } from "../compile/types.ts";
import type { Problem } from "../render/types.ts";
import type { RemovedUrls } from "../storage/pointer.ts";
import { SiteError } from "../support/error.ts";

const MOST_NAMED = 5;

export function checkKeepsPages({ replacesPagesWithNone }: Losses): void {
  if (!replacesPagesWithNone) return;
  throw new SiteError(
    'this site has no pages, and would replace one that has, so the live site stays. Check the folder, the branch and content/. If it is meant, run "deckle publish --force" once',
  );
}

export const removedUrlsOf = ({ urls }: Losses): RemovedUrls | undefined =>
  urls.length > 0 ? { count: urls.length, some: urls.slice(0, MOST_NAMED) } : undefined;

export function describeRemoved({ count, some }: RemovedUrls): Problem {
  const names = some.join(", ") + (count > some.length ? ` and ${count - some.length} more` : "");
  const remedy = `For a page that has moved, list its old URL in "aliases", and set "guid" to that URL so that feed readers do not show it as new. "deckle rollback" undoes this publish`;
  return { message: `this release takes away ${count} published URL${count === 1 ? "" : "s"}: ${names}. ${remedy}` };
}
