import { availableParallelism } from "node:os";
import type { CompileOptions } from "../../compile/types.ts";
import type { Renderer } from "../../render/renderer.ts";
import { warnOnce } from "../../render/request-context.ts";
import type { Release } from "../../storage/types.ts";
import { compileFolder, openRelease } from "../local/site.ts";
import type { Progress } from "../terminal.ts";
import { EarlyImages } from "./early-images.ts";
import { OutputFolder } from "./output-folder.ts";
import { claimPages, newClaims, PageWriter, type WrittenPage } from "./pages.ts";
import { type Assignment, startThread } from "./thread.ts";

/** How many more threads to start, given the milliseconds spent so far and how many pages are done and left. */
export type ThreadRule = (elapsed: number, done: number, left: number) => number;

/** The first pages run cold code, and say little of the rest. */
const FIRST_ESTIMATE_MS = 1500;
/** A thread loads the engine and the site again, and runs cold code at first, so it must have this much to do. */
const WORK_FOR_A_THREAD_MS = 2000;
/** V8's compilers and collector keep half a core busy for each thread, so the last core pays only in a long build. */
const WORK_FOR_THE_LAST_CORE_MS = 10_000;
const MOST_THREADS = 8;
const CORES = availableParallelism();

const whenWorthwhile: ThreadRule = (elapsed, done, left) => {
  if (elapsed < FIRST_ESTIMATE_MS) return 0;
  const work = (elapsed / done) * left;
  const spare = CORES - (work < WORK_FOR_THE_LAST_CORE_MS ? 2 : 1);
  return Math.max(0, Math.min(Math.floor(work / WORK_FOR_A_THREAD_MS), spare, MOST_THREADS - 1));
};

/** Writes every page, and gives what came of each, in order. */
async function writePages(
  renderer: Renderer,
  target: OutputFolder,
  given: Omit<Assignment, "claims" | "start">,
  progress: Progress,
  rule: ThreadRule,
) {
  const { length } = renderer.edition.project.pageTree.entries;
  const claims = newClaims(length);
  const writer = new PageWriter(renderer, target, given.gathersClasses);
  const pages: WrittenPage[] = [];
  const threads: ReturnType<typeof startThread>[] = [];
  const images = new EarlyImages(renderer);
  const began = performance.now();
  let own = 0;
  try {
    for (const id of claimPages(claims, 0)) {
      pages[id] = await writer.write(id);
      await images.add(pages[id].assets);
      progress.show(`Page ${id + 1} of ${length}`);
      own++;
      const wanted = threads.length > 0 || images.isBehind ? 0 : rule(performance.now() - began, own, length - own);
      // sharp's library would be unloaded with the first thread that ends, unless the main one has loaded it.
      if (wanted > 0) await import("sharp");
      for (let count = 1; count <= wanted; count++) {
        const start = own + Math.floor(((length - own) * count) / (wanted + 1));
        threads.push(startThread({ ...given, claims, start }));
      }
    }
    // A thread that is still starting has taken nothing, and is not waited for.
    for (const report of own === length ? [] : await Promise.all(threads.map(({ report }) => report))) {
      for (const page of report.pages) pages[page.id] = page;
      for (const warning of report.warnings) warnOnce(renderer.context, warning);
      for (const [key, object] of report.objects) given.contents.objects.set(key, object);
    }
  } finally {
    await Promise.all([images.stop(), ...threads.map(({ stop }) => stop())]);
  }
  for (let id = 0; id < length; id++) pages[id] ??= await writer.write(id);
  // Another thread may write the same files next.
  await target.flush();
  return pages;
}

/** Writes every public file of a site's folder to `out`. */
export async function writeSite(
  folder: string,
  out: string,
  options: CompileOptions,
  progress: Progress,
  rule = whenWorthwhile,
) {
  const { engine, contents, release, context, usesClasses, withClasses } = await compileFolder(
    folder,
    options,
    progress,
  );
  await using target = new OutputFolder(out);
  const pagesOf = async (release: Release, gathersClasses: boolean) =>
    writePages(
      await openRelease(engine, release).start(context),
      target,
      { contents, release, out, gathersClasses },
      progress,
      rule,
    );
  const first = await pagesOf(release, usesClasses);
  const restyled = usesClasses ? await withClasses(new Set(first.flatMap(({ classes }) => classes))) : undefined;
  // Pages name their stylesheet by its hash, so a new one means writing them again.
  const pages = restyled ? await pagesOf(restyled, false) : first;

  const edition = openRelease(engine, restyled ?? release);
  const [files, assets] = [pages.flatMap(({ files }) => files), pages.flatMap(({ assets }) => assets)];
  const written = new Set(files.map((file) => file.slice(1)));
  for await (const { file, output } of edition.walk(context, { pages: { files, assets } })) {
    if (await target.write(context, file, output)) progress.show(`Written: ${written.add(file).size}`);
  }
  await target.flush();
  return { edition, context, written };
}
