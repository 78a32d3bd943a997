import { type Entry, Flag } from "../../catalog/entry.ts";
import type { SiteConfig } from "../../config/types.ts";

export type HiddenReason = "draft" | "private" | "scheduled" | "expired";

/** Which pages one reader sees at one time. */
export interface VisibilityRules {
  /** In milliseconds. */
  readonly at: number;
  readonly showsUnpublished: boolean;
  readonly showsPrivate: boolean;
  readonly showsExpired: boolean;
  /** The files of pages that count as private. */
  readonly withheld?: ReadonlySet<string> | undefined;
  /** Picks out a hidden page that is to be served all the same, though in no list. */
  readonly isShared?: (entry: Entry) => boolean;
}

/** In milliseconds. */
export const appearsAt = ({ publishDate, more }: Entry): number => more.heldUntil ?? publishDate.millis;

/** In milliseconds, or Infinity. */
export const goesAt = ({ expiryDate, more }: Entry): number =>
  expiryDate.IsZero() ? (more.heldFrom ?? Infinity) : expiryDate.millis;

export function hiddenReason(entry: Entry, config: SiteConfig, rules: VisibilityRules): HiddenReason | undefined {
  if ((entry.flags & Flag.private || rules.withheld?.has(entry.file)) && !rules.showsPrivate) return "private";
  if (goesAt(entry) <= rules.at && !config.buildExpired && !rules.showsExpired) return "expired";
  if (rules.showsUnpublished) return undefined;
  if (entry.flags & Flag.draft && !config.buildDrafts) return "draft";
  if (!config.buildFuture && appearsAt(entry) > rules.at) return "scheduled";
  return undefined;
}

/** Adds the moments after `at` when the entry appears or goes. */
export function addInstants(entry: Entry, at: number, instants: Set<number>): void {
  if (appearsAt(entry) > at) instants.add(appearsAt(entry));
  const end = goesAt(entry);
  if (end > at && end < Infinity) instants.add(end);
}
