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
/** The changes from the editor or an app that no folder and no repository has yet. */
export const WRITTEN_FILE = `${RESERVED}written`;
/** Those of them that `deckle pull` has brought to a folder. It is the one reserved file that is kept on disk. */
export const PULLED_FILE = `${RESERVED}pulled`;

/** These say something of the site's files, and are none of them. */
export const isBookkeeping = (path: string): boolean =>
  [HISTORY_FILE, ORIGIN_FILE, WRITTEN_FILE, PULLED_FILE].includes(path);
