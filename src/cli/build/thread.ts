import { parentPort, Worker, workerData } from "node:worker_threads";
import { openContents } from "../../folder/open.ts";
import { requestContext } from "../../render/request-context.ts";
import type { Problem } from "../../render/types.ts";
import type { StoredObject } from "../../storage/bucket.ts";
import { type LocalRelease, localEngine, openRelease } from "../local/site.ts";
import { OutputFolder } from "./output-folder.ts";
import { claimPages, PageWriter, type WrittenPage } from "./pages.ts";

export interface Assignment extends LocalRelease {
  readonly out: string;
  readonly gathersClasses: boolean;
  readonly claims: Uint8Array;
  /** The page to begin with. */
  readonly start: number;
}

export interface Report {
  readonly pages: readonly WrittenPage[];
  readonly warnings: readonly Problem[];
  /** What it stored, such as the bytes of the assets that its pages link. */
  readonly objects: readonly [string, StoredObject][];
}

const NOTHING: Report = { pages: [], warnings: [], objects: [] };

/** Writes pages in another thread until none is left, or one fails. The caller writes any that are not reported. */
export function startThread(assignment: Assignment): { readonly report: Promise<Report>; stop(): Promise<unknown> } {
  const worker = new Worker(new URL(import.meta.url), { workerData: { assignment } });
  const report = new Promise<Report>((resolve) => {
    worker.once("message", resolve);
    for (const ending of ["error", "exit"]) worker.once(ending, () => resolve(NOTHING));
  });
  return { report, stop: () => worker.terminate() };
}

async function work({ contents, release, out, gathersClasses, claims, start }: Assignment): Promise<Report> {
  const given = new Set(contents.objects.keys());
  const context = requestContext(openContents(contents).storage);
  const renderer = await openRelease(localEngine(), release).start(context);
  const writer = new PageWriter(renderer, new OutputFolder(out), gathersClasses);
  const pages: WrittenPage[] = [];
  for (const id of claimPages(claims, start)) {
    // An error loses its class between threads, so the main one is left to meet it.
    const page = await writer.write(id).catch(() => undefined);
    if (!page) break;
    pages.push(page);
  }
  return { pages, warnings: context.warnings, objects: [...contents.objects].filter(([key]) => !given.has(key)) };
}

if (workerData?.assignment) work(workerData.assignment).then((report) => parentPort?.postMessage(report));
