import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { blobId } from "../../storage/ids.ts";
import { isSitePath } from "../../storage/site-files.ts";
import { CommandError } from "../command.ts";
import { download, type Remote } from "../remote/client.ts";
import { writtenIn } from "../remote/pull-client.ts";
import { printWarnings } from "../terminal.ts";

const LIVE = "/sources/live";

/** Makes the editor's changes in the folder, except to a file that has been saved there meanwhile. */
export async function saveToFolder(remote: Remote, folder: string): Promise<void> {
  // A release that the editor has not changed has no such list.
  const written = await writtenIn(remote, LIVE).catch((error) =>
    error instanceof CommandError ? {} : Promise.reject(error),
  );
  for (const [path, versions] of Object.entries<readonly string[]>(written).filter(([path]) => isSitePath(path))) {
    const location = join(folder, path);
    const found = existsSync(location) ? blobId(readFileSync(location)) : "";
    if (found === versions.at(-1)) continue;
    if (!versions.includes(found)) {
      printWarnings([
        { message: "this file was saved while the editor changed it, and is left as it is", position: { file: path } },
      ]);
    } else if (versions.at(-1)) {
      mkdirSync(dirname(location), { recursive: true });
      writeFileSync(location, await download(remote, "GET", `${LIVE}/file?${new URLSearchParams({ path })}`));
    } else {
      rmSync(location);
      if (readdirSync(dirname(location)).length === 0) rmdirSync(dirname(location));
    }
  }
}
