import { CommandError, defineCommand } from "../command.ts";
import { readRemote, URL_FLAG } from "../remote/client.ts";
import { pullFolder } from "../remote/pull-client.ts";
import { count, describeRelease, inSite, listNames, Progress, printWarnings } from "../terminal.ts";

export const command = defineCommand({
  operands: ["[DIR]"],
  flags: {
    url: URL_FLAG,
    release: { value: "ID", help: "One of the kept releases (default: the live one)" },
    force: { help: "Overwrite files that have local changes" },
  },
  example: "deckle pull my-blog --url https://blog.example.com",
  run: ([folder = "."], flags) =>
    inSite(folder, async () => {
      using progress = new Progress();
      const { release, written, deleted, conflicts, extra } = await pullFolder(readRemote(flags.url, folder), folder, {
        release: flags.release,
        force: flags.force,
        onProgress: (share) => progress.show(`Downloading: ${Math.round(share * 100)}%`),
      });
      progress.clear();
      console.log(`Wrote ${count(written.length, "file")} of release ${release.id} (${describeRelease(release)}).`);
      if (deleted.length > 0) console.log(`Deleted what the editor or an app had deleted:\n${listNames(deleted)}`);
      if (extra.length > 0) {
        const problem = `this folder has ${count(extra.length, "file")} that the release lacks`;
        printWarnings([
          { message: `${problem}. Delete any that the next publish should not add:\n${listNames(extra)}` },
        ]);
      }
      if (conflicts.length === 0) return;
      const remedy = flags.force
        ? "A folder, a link or another file is in the way; move it, and pull again"
        : "Pull into another folder to compare, or overwrite with --force";
      throw new CommandError(`kept ${count(conflicts.length, "local change")}. ${remedy}:\n${listNames(conflicts)}`);
    }),
});
