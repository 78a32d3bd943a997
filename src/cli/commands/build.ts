import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import type { Edition } from "../../engine/types.ts";
import { locationOf } from "../../folder/open.ts";
import type { RequestContext } from "../../render/types.ts";
import { SiteError } from "../../support/error.ts";
import { defineCommand } from "../command.ts";
import { readSiteFlags, SITE_FLAGS } from "../local/flags.ts";
import { contentsOf, openLocalSite } from "../local/site.ts";
import { count, inSite, Progress, printWarnings } from "../terminal.ts";

/** Synchronous calls, since for small files a trip to the thread pool costs more than the write. */
async function writeFiles(edition: Edition, context: RequestContext, out: string, progress: Progress): Promise<number> {
  const folders = new Set<string>();
  const prepare = (file: string): string => {
    const target = join(out, file);
    if (!target.startsWith(join(out, sep)))
      throw new SiteError(`the URL ${file} leads outside the site; remove its ".."`);
    const folder = dirname(target);
    if (!folders.has(folder)) mkdirSync(folder, { recursive: true });
    folders.add(folder);
    return target;
  };
  let written = 0;
  mkdirSync(out, { recursive: true });
  for await (const { file, output } of edition.walk(context)) {
    const source = output.kind === "file" && locationOf(output.file.ref);
    if (source) {
      copyFileSync(source, prepare(file));
    } else {
      const contents = await contentsOf(context, output);
      if (contents === undefined) continue;
      writeFileSync(prepare(file), contents);
    }
    progress.show(`Written: ${++written}`);
  }
  return written;
}

export const command = defineCommand({
  operands: ["[DIR]"],
  flags: {
    out: { value: "DIR", help: "Where to write (default: the site's public folder)" },
    "hugo-only": { help: "Leave out Deckle's feeds, its other additions and the default theme" },
    ...SITE_FLAGS,
  },
  example: "deckle build my-blog --out /var/www/blog",
  run: ([folder = "."], flags) =>
    inSite(folder, async () => {
      const out = resolve(flags.out ?? join(folder, "public"));
      const options = { ...readSiteFlags(flags), hugoOnly: flags["hugo-only"] };
      using progress = new Progress();
      const { edition, context } = await openLocalSite(folder, options, progress);
      const written = await writeFiles(edition, context, out, progress);
      progress.clear();
      if (edition.isPrivate)
        context.warnings.push({ message: "the site is private, but a static host will show it to all" });
      printWarnings(context.warnings);
      console.log(`Wrote ${count(written, "file")} to ${out} in ${(performance.now() / 1000).toFixed(1)} s.`);
    }),
});
