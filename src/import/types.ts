/** What RSS, Atom and JSON Feed have in common. Whatever a feed leaves out is "". */
export interface Feed {
  readonly title: string;
  /** The address of the site that the feed belongs to. */
  readonly home: string;
  readonly items: readonly Item[];
}

export interface Item {
  readonly id: string;
  readonly link: string;
  /** Plain text, as are `summary` and `author`. */
  readonly title: string;
  readonly summary: string;
  readonly author: string;
  readonly html: string;
  /** What relative URLs in `html` start from, if that is not `link`. */
  readonly base: string;
  readonly published: string;
  readonly updated: string;
  readonly terms: { readonly categories?: readonly string[]; readonly tags?: readonly string[] };
  readonly enclosures: readonly Enclosure[];
}

export interface Enclosure {
  readonly url: string;
  readonly type: string;
  readonly length: string;
}
