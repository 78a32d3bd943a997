/* A site's dot-files stay out of its releases, which leaves this folder for the files that Deckle adds to one. */

export const RESERVED = ".deckle/";
/** The commits that changed each page, for `.GitInfo` and `:git` dates. */
export const HISTORY_FILE = `${RESERVED}history`;
/** Where the site is in its repository, and the registries of its .npmrc. */
export const ORIGIN_FILE = `${RESERVED}origin`;
/** Stands for the repository's root. It has those files from outside the site's folder that the site uses. */
export const REPOSITORY = `${RESERVED}repository`;
/** Has each downloaded module, as `path@version`. */
export const MODULES = `${RESERVED}modules`;
