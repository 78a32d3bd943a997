import type { Toolchain } from "../assets/index.ts";
import { SiteEdition } from "./edition.ts";
import type { Engine } from "./types.ts";
import { Workshop } from "./workshop.ts";

export function createEngine({ toolchain }: { toolchain: Toolchain }): Engine {
  const workshop = new Workshop(toolchain);
  return {
    // Most isolates only serve pages, and never load the compiler.
    compile: async (request) => (await import("./compile/index.ts")).compile(workshop, request),
    open: (release, view) => new SiteEdition(workshop, release, view),
  };
}
