import { Buffer } from "node:buffer";
import type { CompileOptions } from "../../compile/types.ts";
import { createEngine } from "../../engine/engine.ts";
import type { Edition } from "../../engine/types.ts";
import { openFolder } from "../../folder/open.ts";
import type { Output, RequestContext } from "../../render/types.ts";
import type { Release } from "../../storage/types.ts";
import type { Progress } from "../terminal.ts";
import { checkIsSite } from "./folder.ts";
import { nodeToolchain } from "./toolchain.ts";

/** A folder compiled in this process, as the public would see it now. The visit starts with its warnings. */
export async function openLocalSite(
  folder: string,
  options: CompileOptions,
  progress: Progress,
): Promise<{ edition: Edition; context: RequestContext }> {
  checkIsSite(folder);
  const warnings: RequestContext["warnings"] = [];
  const { tree, storage, writer } = openFolder(folder, {
    warn: (message, position) => void warnings.push({ message, position }),
  });
  const engine = createEngine({ toolchain: nodeToolchain, fragmentMegabytes: 256 });
  const now = Date.now();
  for (let state: unknown; ; ) {
    const step = await engine.compile({ tree, options, previous: undefined, progress: state, storage, writer, now });
    await writer.flush();
    if (step.done) {
      warnings.push(...step.warnings);
      const release: Release = { version: 1, id: "local", createdAt: now, tree, site: step.site, objects: [] };
      return { edition: engine.open(release, { now, audience: "public" }), context: { storage, rounds: 0, warnings } };
    }
    progress.show(`Indexing: ${Math.round(step.share * 100)}%`);
    state = step.progress;
  }
}

/** What a static host would hold for an output. A redirect that is no alias has nothing. */
export async function contentsOf(context: RequestContext, output: Output): Promise<string | Uint8Array | undefined> {
  if (output.kind === "file") return context.storage.blobs.read(output.file.ref);
  return output.kind === "document" ? output.body : output.page;
}

export const asText = (contents: string | Uint8Array): string =>
  typeof contents === "string" ? contents : Buffer.from(contents).toString();
