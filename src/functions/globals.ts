import type { Functions } from "./context.ts";

export const globalFunctions: Functions = {
  site: (context) => context.site,
  hugo: (context) => context.hugo,
  page: (context) => context.page,
};
