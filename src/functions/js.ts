import { bundle } from "../assets/compilers/bundle.ts";
import { SiteError } from "../support/error.ts";
import { namespace } from "./namespace.ts";
import { needsProgram, pipe } from "./pipes.ts";

export const jsFunctions = namespace("js", {
  Build: pipe(bundle),
  Batch() {
    throw new SiteError("js.Batch is not supported, since it gathers scripts from every page; use js.Build for each");
  },
  "Babel babel resources.Babel": needsProgram("Babel", "npx babel assets/js/main.js -o assets/js/built.js"),
});
