import { existsSync, mkdtempSync, rmSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Local R2 waits for the disk after each write, so a folder in memory is used where Linux has one with room. */
function quickestFolder() {
  const memory = existsSync("/dev/shm") && statfsSync("/dev/shm");
  return memory && memory.bavail * memory.bsize > 4 * 2 ** 30 ? "/dev/shm" : tmpdir();
}

/** Puts all of a run's temporary files in one folder, and removes it when the run ends. */
export function setup() {
  const root = mkdtempSync(join(quickestFolder(), "deckle-"));
  Object.assign(process.env, {
    TMPDIR: root,
    XDG_CACHE_HOME: join(root, "cache"),
    XDG_CONFIG_HOME: join(root, "config"),
  });
  return () => rmSync(root, { recursive: true, force: true });
}
