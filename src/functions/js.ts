import { bundle } from "../assets/compile/bundle.ts";
import { SiteError } from "../values/error.ts";
import type { Functions } from "./context.ts";
import { needsProgram, pipe } from "./pipes.ts";

const babel = needsProgram("Babel", "npx babel assets/js/main.js -o assets/js/built.js");

export const js: Functions = {
  "js.Build": pipe(bundle),
  "js.Batch"() {
    throw new SiteError("js.Batch is not supported, since it gathers scripts from every page; use js.Build for each");
  },
  "js.Babel": babel,
  "resources.Babel": babel,
  babel,
};
