import { IndexStore } from "../search/head.ts";
import { storePages } from "./pages/step.ts";
import { storeRelatedIndex } from "./related.ts";
import type { Task } from "./task.ts";

/** Every precomputed result. The scheduled job gives each a step in turn, in this order. */
export const TASKS: readonly Task[] = [
  { name: "Indexing related content", looksAhead: true, step: storeRelatedIndex },
  { name: "Storing pages", looksAhead: true, step: storePages },
  {
    name: "Indexing for search",
    looksAhead: false,
    step: ({ edition, context, store }) => edition.updateSearch(context, new IndexStore(store.bucket)),
  },
];
