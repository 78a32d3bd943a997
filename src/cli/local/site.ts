import { Buffer } from "node:buffer";
import type { CompileOptions } from "../../compile/types.ts";
import { createEngine } from "../../engine/engine.ts";
import type { Edition, Engine } from "../../engine/types.ts";
import { type FolderContents, openFolder } from "../../folder/open.ts";
import { manifestOf } from "../../render/manifest.ts";
import type { Output, RequestContext } from "../../render/types.ts";
import type { Release } from "../../storage/types.ts";
import type { Warn } from "../../support/error.ts";
import { LongBody } from "../../support/long-body.ts";
import type { Progress } from "../terminal.ts";
import { gatherClasses } from "./classes.ts";
import { checkIsSite } from "./folder.ts";
import { nodeToolchain } from "./toolchain.ts";

/** A folder, compiled in this process. It is plain data, so another thread can open a copy. */
export interface LocalRelease {
  readonly contents: FolderContents;
  readonly release: Release;
}

export const localEngine = (): Engine => createEngine({ toolchain: nodeToolchain, fragmentMegabytes: 256 });

/** As the public saw it when it was compiled. */
export const openRelease = (engine: Engine, release: Release): Edition =>
  engine.open(release, { now: release.createdAt, audience: "public" });

/** The context starts with the compilation's warnings. `withClasses` gives undefined if they change no stylesheet. */
export async function compileFolder(folder: string, options: CompileOptions, progress: Progress) {
  checkIsSite(folder);
  const warnings: RequestContext["warnings"] = [];
  const warn: Warn = (message, position) => void warnings.push({ message, position });
  const { contents, tree, storage, writer } = openFolder(folder, { warn, variables: options.variables });
  const engine = localEngine();
  const now = Date.now();

  async function compile(previous?: Release, classes?: string[]): Promise<Release> {
    for (let state: unknown; ; ) {
      const request = { tree, options, previous, classes, progress: state, storage, writer, now };
      const step = await engine.compile({ ...request, willRenderAll: true });
      await writer.flush();
      if (step.done) {
        warnings.push(...step.warnings);
        const id = previous ? "local-with-classes" : "local";
        return { version: 1, id, createdAt: now, tree: step.tree ?? tree, site: step.site, objects: [] };
      }
      progress.show(
        step.hasFetched ? "Downloading modules and packages" : `Indexing: ${Math.round(step.share * 100)}%`,
      );
      state = step.progress;
    }
  }

  const release = await compile();
  const { stylesId } = manifestOf(release);
  return {
    engine,
    contents,
    release,
    context: { storage, rounds: 0, warnings },
    usesClasses: stylesId !== undefined,
    async withClasses(classes: Iterable<string>): Promise<Release | undefined> {
      const next = await compile(release, [...classes]);
      return manifestOf(next).stylesId === stylesId ? undefined : next;
    },
  };
}

/** A folder compiled in this process, as the public would see it now. The context starts with its warnings. */
export async function openLocalSite(
  folder: string,
  options: CompileOptions,
  progress: Progress,
): Promise<{ edition: Edition; context: RequestContext }> {
  const { engine, release, context, usesClasses, withClasses } = await compileFolder(folder, options, progress);
  const edition = openRelease(engine, release);
  const restyled = usesClasses && (await withClasses(await gatherClasses(await edition.start(context), progress)));
  return { edition: restyled ? openRelease(engine, restyled) : edition, context };
}

/** What a static host would hold for an output. A redirect that is no alias has nothing. */
export async function contentsOf(context: RequestContext, output: Output): Promise<string | Uint8Array | undefined> {
  if (output.kind === "file") return context.storage.blobs.read(output.file.ref);
  if (output.kind === "redirect") return output.page;
  return output.body instanceof LongBody ? output.body.bytes() : output.body;
}

export const asText = (contents: string | Uint8Array): string =>
  typeof contents === "string" ? contents : Buffer.from(contents).toString();
