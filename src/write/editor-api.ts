/* What the editor in the browser and the Worker say to each other. It imports nothing, since both use it. */

/** What the editor's document tells its script. */
export interface EditorSettings {
  /** The second secret, which each request must have beside the cookie. */
  readonly form: string;
  readonly name: string;
  readonly home: string;
  readonly tags: readonly string[];
}

export interface EditorPhoto {
  readonly url: string;
  readonly alt: string;
  /** Where the editor can load it, unless it is on another host. */
  readonly shownAt?: string | undefined;
}

export interface EditorPost {
  /** Its URL's path, and the blob id of its file. Both are "" for a new post. */
  readonly path: string;
  readonly version: string;
  readonly title: string;
  readonly text: string;
  readonly tags: readonly string[];
  readonly isDraft: boolean;
  readonly visibility: "public" | "unlisted" | "private";
  /** In ISO 8601, or "" for the moment at which it is saved. */
  readonly date: string;
  readonly photos: readonly EditorPhoto[];
}

export interface SavedPost {
  readonly path: string;
  /** At the site's own address, which may not be the editor's. */
  readonly url: string;
  readonly isLive: boolean;
}

export interface PostList {
  /** With only the start of each one's text. */
  readonly posts: readonly EditorPost[];
  readonly total: number;
}

export interface SiteStatus {
  readonly problems: readonly string[];
  readonly scheduled: readonly { readonly url: string; readonly at: number }[];
  readonly releases: readonly {
    readonly id: string;
    readonly createdAt: number;
    readonly commit?: string | undefined;
    readonly live: boolean;
  }[];
}
