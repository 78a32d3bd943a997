import type { Time } from "../go/time/time.ts";

/** What all three formats are written from. Every URL is absolute, and an empty string stands for nothing. */
export interface Feed {
  readonly title: string;
  readonly description: string;
  /** The URL of the list page. */
  readonly link: string;
  /** The URL of the folder that its feeds are in. */
  readonly folder: string;
  readonly hub: string;
  readonly language: string;
  readonly author: string;
  readonly copyright: string;
  readonly image: string;
  readonly updated: Time | undefined;
  readonly podcast: { readonly category: string; readonly isExplicit: boolean; readonly isPrivate: boolean };
  readonly entries: readonly FeedEntry[];
}

export interface FeedEntry {
  readonly id: string;
  readonly link: string;
  /** What a link post is about. */
  readonly externalUrl: string;
  readonly title: string;
  readonly html: string;
  readonly author: string;
  readonly image: string;
  readonly published: Time | undefined;
  readonly updated: Time | undefined;
  readonly categories: readonly string[];
  readonly enclosures: readonly Enclosure[];
}

export interface Enclosure {
  readonly url: string;
  readonly type: string;
  /** In bytes, or 0 if it is not known. */
  readonly length: number;
  readonly seconds: number | undefined;
}

/** What a feed asks of the renderer, beyond what pages answer. */
export interface FeedHost {
  /** The size of the static or bundled file at a decoded path from the base URL. */
  sizeAt(path: string): number | undefined;
  /** Makes text once for an edition, where that is safe, since a post is in many feeds. */
  remember(key: string, make: () => string): string;
  /** The feed lacks something that it may have in a minute. */
  markVolatile(): void;
}
