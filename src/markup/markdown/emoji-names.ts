// A module of its own, so that the lazy chunk holds the names without gemoji's descriptions.
export { nameToEmoji } from "gemoji";
