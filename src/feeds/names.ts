/** The feeds that every list gets. These names stand apart from their writers, which a stored page does not need. */
export const FEED_FILES = {
  rss: { file: "feed.xml", mediaType: "application/rss+xml" },
  atom: { file: "atom.xml", mediaType: "application/atom+xml" },
  json: { file: "feed.json", mediaType: "application/feed+json" },
} as const;

export const isNamedAsFeed = (path: string): boolean =>
  Object.values(FEED_FILES).some(({ file }) => path.endsWith(`/${file}`));

/** Stands in for the origin of a site whose base URL is a bare path, until a request gives one. */
export const NO_ORIGIN = "https://no-origin.invalid";
