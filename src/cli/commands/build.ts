import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Edition } from "../../engine/types.ts";
import type { RequestContext } from "../../render/types.ts";
import { writeSite } from "../build/site.ts";
import { defineCommand } from "../command.ts";
import { readSiteFlags, SITE_FLAGS } from "../local/flags.ts";
import { checkMayClean, findLeftovers, removeLeftovers } from "../local/leftovers.ts";
import { count, inSite, listNames, Progress, printWarnings } from "../terminal.ts";

/** Those at the URL of a page that is now hidden come first, so that no long list can bury them. */
async function describeLeftovers(edition: Edition, context: RequestContext, out: string, files: readonly string[]) {
  const basePath = decodeURI(new URL(edition.baseUrl, "http://localhost").pathname);
  const hidden = new Map((await edition.hiddenPages(context)).map((page) => [page.url, page]));
  const described = files.map((file) => {
    const page = hidden.get(basePath + file) ?? hidden.get(basePath + file.replace(/[^/]*$/, ""));
    return { isHidden: page !== undefined, text: page ? `${file} (${page.file} is hidden: ${page.reason})` : file };
  });
  const names = described.sort((a, b) => Number(b.isHidden) - Number(a.isHidden)).map(({ text }) => text);
  const problem = `${out} also holds ${count(files.length, "file")} that this build did not write, and that a host would serve`;
  return { message: `${problem}. Build with --clean to delete them:\n${listNames(names)}` };
}

export const command = defineCommand({
  operands: ["[DIR]"],
  flags: {
    out: { value: "DIR", help: "Where to write (default: the site's public folder)" },
    clean: { help: "Delete the files there that this build did not write" },
    "hugo-only": { help: "Leave out Deckle's feeds, its other additions and the default theme" },
    ...SITE_FLAGS,
  },
  example: "deckle build my-blog --out /var/www/blog",
  run: ([folder = "."], flags) =>
    inSite(folder, async () => {
      const out = resolve(flags.out ?? join(folder, "public"));
      const options = { ...readSiteFlags(flags), hugoOnly: flags["hugo-only"] };
      if (flags.clean) checkMayClean(out, folder);
      const wasEmpty = !existsSync(out) || readdirSync(out).length === 0;
      using progress = new Progress();
      const { edition, context, written } = await writeSite(folder, out, options, progress);
      progress.clear();
      if (edition.isPrivate)
        context.warnings.push({ message: "the site is private, but a static host will show it to all" });
      const leftovers = wasEmpty ? [] : findLeftovers(out, written);
      if (flags.clean) removeLeftovers(out, leftovers);
      else if (leftovers.length > 0) context.warnings.push(await describeLeftovers(edition, context, out, leftovers));
      printWarnings(context.warnings);
      if (flags.clean && leftovers.length > 0) console.log(`Deleted ${count(leftovers.length, "old file")}.`);
      console.log(`Wrote ${count(written.size, "file")} to ${out} in ${(performance.now() / 1000).toFixed(1)} s.`);
    }),
});
