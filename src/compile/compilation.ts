import type { MadeBlob } from "../catalog/entry.ts";
import type { CatalogShard, Rows } from "../catalog/shard.ts";
import { History } from "../git/history.ts";
import type { Needs } from "../passes/needs.ts";
import { TreeFiles } from "../passes/tree-files.ts";
import type { EngineCaches } from "../render/engine-caches.ts";
import { type Manifest, manifestOf } from "../render/manifest.ts";
import { requestContext, runPasses, warnOnce } from "../render/request-context.ts";
import type { RequestContext } from "../render/types.ts";
import { blobId } from "../storage/ids.ts";
import type { FileEntry } from "../storage/types.ts";
import { bytesOfText } from "../support/bytes.ts";
import type { Warn } from "../support/error.ts";
import type { CompileRequest } from "./types.ts";

export const byId = (blobs: readonly MadeBlob[] = []) => new Map(blobs.map((blob) => [blob.id, blob]));

/** What every part of one compile step works with. */
export class Compilation {
  readonly caches: EngineCaches;
  /** Once the site's downloads are complete, its tree has them too. */
  request: CompileRequest;
  history = new History();
  readonly context: RequestContext;
  readonly previous: Manifest | undefined;

  constructor(caches: EngineCaches, request: CompileRequest) {
    this.caches = caches;
    this.request = request;
    this.context = requestContext(request.storage);
    this.previous = request.previous && manifestOf(request.previous);
  }

  readonly warn: Warn = (message, position) => warnOnce(this.context, { message, position });

  withFiles<T>(added: readonly FileEntry[], work: (files: TreeFiles, needs: Needs) => T): Promise<T> {
    return runPasses(this.caches, this.context, (needs) => work(new TreeFiles(this.request.tree, needs, added), needs));
  }

  /** Stores bytes, unless one of `known` has them already. */
  write(content: Uint8Array | string, known?: ReadonlyMap<string, MadeBlob>): MadeBlob {
    const bytes = typeof content === "string" ? bytesOfText(content) : content;
    const id = blobId(bytes);
    return { id, ref: known?.get(id)?.ref ?? this.request.writer.add(bytes) };
  }

  rows(catalog: readonly CatalogShard[]): Promise<Rows[]> {
    return Promise.all(catalog.map((shard) => this.caches.rows.need(shard).load(this.request.storage)));
  }
}
