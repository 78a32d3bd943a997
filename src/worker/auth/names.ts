/** Every cookie that Deckle sets begins with this. */
export const COOKIE_PREFIX = "deckle_";
/** The query parameter that holds a shared link's token. */
export const SHARE_PARAMETER = "share";
