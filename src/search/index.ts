export { search, searchPage } from "./answer.ts";
export { readParts } from "./catalog-parts.ts";
export { updateIndex } from "./update.ts";
