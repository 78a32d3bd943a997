/** The listing takes this many outputs, likeliest first, and this many files that are served as they are. */
export const MOST_LISTED = { outputs: 20_000, copies: 8000 };
/** Later pages of lists are added until the inventory has this many items. */
export const MOST_PAGES = 32_000;
/** Room for generated assets and the most read pages too. The index is then about 800 KB. */
export const MOST_ITEMS = 42_000;
/** Of a site that has more pages than are listed, this many of the most read are stored as well. */
export const MOST_READ = 2000;
/** A larger body gets a row of its own, and is streamed. */
export const LARGEST_INLINE_BODY = 256 << 10;
