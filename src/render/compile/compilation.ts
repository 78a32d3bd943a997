import type { MadeBlob } from "../../site/catalog/entry.ts";
import type { CatalogShard, Rows } from "../../site/catalog/shard.ts";
import { TreeFiles } from "../../store/files.ts";
import { blobId } from "../../store/ids.ts";
import type { FileEntry, Needs } from "../../store/types.ts";
import type { Warn } from "../../values/error.ts";
import { type Manifest, manifestOf } from "../manifest.ts";
import type { CompileRequest, Visit } from "../types.ts";
import { runPasses, visitOf, warnOnce } from "../visit.ts";
import type { Workshop } from "../workshop.ts";

export const byId = (blobs: readonly MadeBlob[] = []) => new Map(blobs.map((blob) => [blob.id, blob]));

/** What every part of one compile step works with. */
export class Compilation {
  readonly workshop: Workshop;
  readonly request: CompileRequest;
  readonly visit: Visit;
  readonly previous: Manifest | undefined;

  constructor(workshop: Workshop, request: CompileRequest) {
    this.workshop = workshop;
    this.request = request;
    this.visit = visitOf(request.storage);
    this.previous = request.previous && manifestOf(request.previous);
  }

  readonly warn: Warn = (message, position) => warnOnce(this.visit, { message, position });

  withFiles<T>(added: readonly FileEntry[], work: (files: TreeFiles, needs: Needs) => T): Promise<T> {
    return runPasses(this.workshop, this.visit, (needs) => work(new TreeFiles(this.request.tree, needs, added), needs));
  }

  /** Stores bytes, unless one of `known` has them already. */
  write(content: Uint8Array | string, known?: ReadonlyMap<string, MadeBlob>): MadeBlob {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    const id = blobId(bytes);
    return { id, ref: known?.get(id)?.ref ?? this.request.writer.add(bytes) };
  }

  rows(catalog: readonly CatalogShard[]): Promise<Rows[]> {
    return Promise.all(catalog.map((shard) => this.workshop.rows.need(shard).load(this.request.storage)));
  }
}
