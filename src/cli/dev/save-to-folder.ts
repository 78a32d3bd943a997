import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { blobId } from "../../storage/ids.ts";
import type { ReleaseSummary } from "../../storage/pointer.ts";
import { isSitePath } from "../../storage/site-files.ts";
import { CommandError } from "../command.ts";
import { call, download, type Remote } from "../remote/client.ts";
import { writtenIn } from "../remote/pull-client.ts";

/** Makes the editor's changes in the folder. It makes none if one of the files has been saved there meanwhile. */
export async function saveToFolder(remote: Remote, folder: string): Promise<void> {
  // The first file that is written sets off a publish, which changes what is live.
  const route = `/sources/${(await call<ReleaseSummary>(remote, "GET", "/sources/live")).id}`;
  // A release has no such list once the folder has caught up with it.
  const written = await writtenIn(remote, route).catch((error) =>
    error instanceof CommandError ? {} : Promise.reject(error),
  );
  const changes = new Map<string, Uint8Array | undefined>();
  const idAt = (location: string) => (existsSync(location) ? blobId(readFileSync(location)) : "");
  const files = Object.entries<readonly string[]>(written).filter(([path]) => isSitePath(path));
  for (const [path, versions] of files) {
    const wanted = versions.at(-1);
    if (idAt(join(folder, path)) === wanted) continue;
    changes.set(
      path,
      wanted ? await download(remote, "GET", `${route}/file?${new URLSearchParams({ path })}`) : undefined,
    );
  }
  const [changed] = files.find(([path, versions]) => !versions.includes(idAt(join(folder, path)))) ?? [];
  if (changed) throw new CommandError(`${changed} has just been saved in the folder, and is left as it is`);
  for (const [path, bytes] of changes) {
    const location = join(folder, path);
    if (bytes) {
      mkdirSync(dirname(location), { recursive: true });
      writeFileSync(location, bytes);
    } else {
      rmSync(location, { force: true });
      if (readdirSync(dirname(location)).length === 0) rmdirSync(dirname(location));
    }
  }
}
