import { join } from "node:path";
import { stringify } from "smol-toml";
import { openBlog } from "../../import/detect.ts";
import type { Blog } from "../../import/types.ts";
import { CommandError, defineCommand } from "../command.ts";
import { Importer } from "../import/importer.ts";
import { Scratch } from "../import/scratch.ts";
import { SiteFolder } from "../import/site-folder.ts";
import { openSource, pageDownloader } from "../import/source.ts";
import { count, listNames, printWarnings } from "../terminal.ts";

const ALLOW_HTML = "[markup.goldmark.renderer]\nunsafe = true\n";

function readHome(flag: string | undefined): string | undefined {
  if (flag === undefined) return undefined;
  const url = URL.parse(flag.includes("://") ? flag : `https://${flag}`);
  if (url?.protocol.startsWith("http")) return url.origin + url.pathname.replace(/\/?$/, "/");
  throw new CommandError(`"${flag}" is not an address. Give --from one such as https://old.example.org/`);
}

function settingsFor({ title, description }: Blog, needsHtml: boolean): string {
  const params = description ? { params: { description: description.toWellFormed() } } : {};
  const html = needsHtml ? `\n# Some posts have HTML that Markdown cannot express.\n${ALLOW_HTML}` : "";
  return `${stringify({ title: title.toWellFormed(), ...params }).trimEnd()}\n${html}`;
}

/** A new site gets the settings that its posts need. An existing one's are the writer's to change. */
function configure(folder: string, site: SiteFolder, blog: Blog, { needsHtml, withHtml }: Importer): void {
  if (!site.hasConfig) site.create(join(folder, "hugo.toml"), settingsFor(blog, needsHtml));
  else if (withHtml.length > 0 && !site.settings.allowsHtml) {
    const message = `these posts have HTML that Markdown cannot express:\n${listNames(withHtml)}`;
    printWarnings([{ message: `${message}\nTo show it, add this to the site's settings:\n${ALLOW_HTML}` }]);
  }
}

export const command = defineCommand({
  operands: ["SOURCE", "[DIR]"],
  flags: {
    media: { help: "Bring pictures and audio into each post's folder, from the archive or the old host" },
    from: { value: "URL", help: "The old site's address, for an export that does not state it" },
    blog: { value: "NAME", help: "Which blog to take from an archive of several: a part of its path" },
  },
  example: "deckle import my-export.zip my-blog --media",
  async run([name = "", folder = "."], flags) {
    using scratch = new Scratch();
    const warnings: string[] = [];
    const options = { home: readHome(flags.from), blog: flags.blog, download: pageDownloader(scratch) };
    const blog = await openBlog(await openSource(name, scratch), { ...options, warn: (text) => warnings.push(text) });
    const site = await SiteFolder.open(folder, scratch);
    const importer = new Importer(blog, site, Boolean(flags.media));
    await importer.run();
    const lines = importer.tally.describe(blog, site.settings.content);
    if (importer.planner.hasPlaced) {
      configure(folder, site, blog, importer);
      const { file, added } = site.addRedirects(importer.planner.redirects);
      if (added > 0) lines.push(`Added ${count(added, "redirect")} from old addresses to ${file}.`);
    }
    printWarnings(warnings.map((message) => ({ message })));
    console.log(lines.join("\n"));
  },
});
