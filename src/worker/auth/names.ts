/** Every cookie that Deckle sets begins with this. */
export const COOKIE_PREFIX = "deckle_";
/** The query parameter that holds a shared link's token. */
export const SHARE_PARAMETER = "share";

export const EDITOR_PATH = "/_deckle/write";

/** The Worker's own address, where the site has a domain. A theme's scripts then share no origin with the editor. */
export const editorOriginOf = (env: { readonly DECKLE_EDITOR_URL?: string }): string | undefined =>
  URL.parse(env.DECKLE_EDITOR_URL ?? "")?.origin;
