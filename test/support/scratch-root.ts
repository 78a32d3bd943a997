import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Puts all of a run's temporary files in one folder, and removes it when the run ends. */
export function setup() {
  const root = mkdtempSync(join(tmpdir(), "deckle-"));
  Object.assign(process.env, {
    TMPDIR: root,
    XDG_CACHE_HOME: join(root, "cache"),
    XDG_CONFIG_HOME: join(root, "config"),
  });
  return () => rmSync(root, { recursive: true, force: true });
}
