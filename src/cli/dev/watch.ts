import { type FSWatcher, readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isLeftOut } from "../../storage/site-files.ts";

/** An editor's save is several events. */
const SETTLE_MS = 30;

/** One watcher for each folder. Node's recursive mode would take one for each file, and enter node_modules. */
function watchFolders(folder: string, prefix: string, onEvent: () => void): FSWatcher[] {
  const matters = (name: string) => name !== "node_modules" && !isLeftOut(prefix + name, name);
  try {
    const children = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && matters(entry.name))
      .flatMap(({ name }) => watchFolders(join(folder, name), `${prefix}${name}/`, onEvent));
    const watcher = watch(folder, (_, name) => (!name || matters(name)) && onEvent());
    return [watcher.on("error", onEvent), ...children];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw error;
  }
}

/** Runs `work` now, and again after each change to the site, never twice at once. It goes on until one throws. */
export async function runOnChange(folder: string, work: () => Promise<void>): Promise<never> {
  for (;;) {
    const changed = Promise.withResolvers<void>();
    // Watching begins before the work reads anything, so no change falls between the two.
    const watchers = watchFolders(folder, "", changed.resolve);
    await work();
    await changed.promise;
    await sleep(SETTLE_MS);
    for (const watcher of watchers) watcher.close();
  }
}
