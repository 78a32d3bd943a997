import type { Downloaded } from "../config/modules.ts";
import { runPasses } from "../render/request-context.ts";
import { type Dependencies, type Gathered, gatherDependencies, requestKey } from "../sources/index.ts";
import { overlay } from "../storage/overlay.ts";
import type { Tree } from "../storage/types.ts";
import { isPassing, SiteError } from "../support/error.ts";
import type { Compilation } from "./compilation.ts";

export function downloadSome(
  { caches, request, context, warn }: Compilation,
  earlier: Gathered | undefined,
): Promise<Dependencies> {
  const { tree, storage, writer, options } = request;
  const host = { tree, reader: storage.blobs, writer, network: caches.toolchain.network, warn };
  return gatherDependencies({ ...host, run: (pass) => runPasses(caches, context, pass) }, options, earlier);
}

export const downloadedIn =
  (folders: Dependencies["moduleFolders"]): Downloaded =>
  (request) =>
    folders?.[requestKey(request)];

/** The site's tree with its downloads in it, or undefined if it has none. */
export async function treeWith({ request }: Compilation, { downloads }: Gathered): Promise<Tree | undefined> {
  if (downloads.length === 0) return undefined;
  const { storage, writer, previous } = request;
  const folders = downloads.map(({ tree }) => tree);
  const tree = await overlay(request.tree, folders, { reader: storage.blobs, writer, known: previous?.tree ?? [] });
  await writer.flush();
  return tree;
}

/** A fault that follows a failed download may be its result, and may pass with it. */
export function blamingDownload(error: unknown, failures: readonly SiteError[]): unknown {
  if (failures.length === 0 || !(error instanceof SiteError)) return error;
  const others = failures.map(({ message }) => `\n  Perhaps the cause: ${message}`).join("");
  return new SiteError(error.reason + others, error.position, { cause: failures.find(isPassing) ?? error });
}
