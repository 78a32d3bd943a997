import type { Toolchain } from "../assets/index.ts";
import { EngineCaches } from "../render/engine-caches.ts";
import { SiteEdition } from "./edition.ts";
import type { Engine } from "./types.ts";

interface EngineOptions {
  readonly toolchain: Toolchain;
  /** Room for summaries and cached partials. The default suits an isolate. */
  readonly fragmentMegabytes?: number;
}

export function createEngine({ toolchain, fragmentMegabytes = 4 }: EngineOptions): Engine {
  const caches = new EngineCaches(toolchain, fragmentMegabytes);
  return {
    // Most isolates only serve pages, and never load the compiler.
    compile: async (request) => (await import("../compile/index.ts")).compile(caches, request),
    open: (release, view) => new SiteEdition(caches, release, view),
  };
}
