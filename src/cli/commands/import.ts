import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { decodeText } from "../../data/text.ts";
import { readFeed } from "../../import/feed.ts";
import { planImport } from "../../import/plan.ts";
import { oneLine } from "../../import/text.ts";
import { CommandError, defineCommand } from "../command.ts";
import { loadFeed } from "../feed-source.ts";
import { withConfig } from "../local/config.ts";
import { writeNewFile } from "../scaffold/new-file.ts";
import { count, inSite, Progress, printWarnings } from "../terminal.ts";

const CONFIG = /^(config|(hugo|config)\.(toml|ya?ml|json))$/;
const ALLOW_HTML = "[markup.goldmark.renderer]\nunsafe = true\n";

/** A link in the site's folder may lead out of it. */
function writeInside(folder: string, path: string, text: string): void {
  let existing = dirname(path);
  while (!existsSync(existing)) existing = dirname(existing);
  const way = relative(realpathSync(folder), realpathSync(existing));
  if (way.split(sep)[0] === ".." || isAbsolute(way)) {
    throw new CommandError(`${existing} leads outside ${folder}. Import into an empty folder, and move the posts`);
  }
  writeNewFile(path, text);
}

function readPages(content: string): Map<string, string> {
  const entries = existsSync(content) ? readdirSync(content, { recursive: true, withFileTypes: true }) : [];
  const pages = new Map<string, string>();
  for (const entry of entries.filter(({ name }) => /\.(md|markdown|html)$/i.test(name))) {
    const path = join(entry.parentPath, entry.name);
    pages.set(relative(content, path).replaceAll(sep, "/"), entry.isFile() ? decodeText(readFileSync(path)) : "");
  }
  return pages;
}

/** A new site gets the settings that its posts need. An existing one's are the writer's to change. */
function configure(folder: string, title: string, withHtml: string[]): void {
  if (!readdirSync(folder).some((name) => CONFIG.test(name))) {
    const html = withHtml.length > 0 ? `\n# Some posts have HTML that Markdown cannot express.\n${ALLOW_HTML}` : "";
    writeInside(folder, join(folder, "hugo.toml"), `title = ${JSON.stringify(title.toWellFormed())}\n${html}`);
  } else if (withHtml.length > 0) {
    const message = `these posts have HTML that Markdown cannot express:\n  ${withHtml.join("\n  ")}`;
    printWarnings([{ message: `${message}\nTo show it, add this to the site's settings:\n${ALLOW_HTML}` }]);
  }
}

export const command = defineCommand({
  operands: ["FEED", "[DIR]"],
  flags: {},
  example: "deckle import https://old.example.org/feed.xml my-blog",
  async run([source = "", folder = "."]) {
    const feed = readFeed(await loadFeed(source), source);
    mkdirSync(folder, { recursive: true });
    const { content, allowsHtml } = await inSite(folder, () =>
      withConfig(folder, ({ project, contentFolder }) => ({
        content: join(folder, contentFolder),
        allowsHtml: project.defaultSite.markup.goldmark.renderer.unsafe,
      })),
    );
    const withHtml: string[] = [];
    let written = 0;
    {
      using progress = new Progress();
      for (const step of planImport(feed, readPages(content))) {
        if (step.kind === "skip") {
          console.error(`skipped ${step.item}: ${step.reason}`);
          continue;
        }
        const file = join(content, step.path);
        writeInside(folder, file, step.text);
        printWarnings(step.warnings.map((message) => ({ message: oneLine(message), position: { file } })));
        if (step.hasRawHtml && !allowsHtml) withHtml.push(file);
        progress.show(`Importing: ${++written} of ${feed.items.length}`);
      }
    }
    if (written > 0) configure(folder, feed.title, withHtml);
    const skipped = feed.items.length - written;
    console.log(`Imported ${count(written, "post")} into ${content}${skipped ? `, and skipped ${skipped}` : ""}.`);
  },
});
