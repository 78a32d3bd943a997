import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { wxr, wxrItem } from "../test/import/samples.ts";
import { scratchFolder } from "../test/support/folders.ts";
import { deckle, type Run, report } from "./measure.ts";

/** About 600 words, as WordPress's classic editor stores them, with links, a list and a captioned picture. */
function textOf(post: number): string {
  const words = (seed: number) => Array.from({ length: 70 }, (_, at) => `w${(seed * 31 + at * 97) % 5000}`).join(" ");
  const paragraphs = Array.from(
    { length: 8 },
    (_, at) => `${words(post + at)} <em>and</em> <a href="https://old.example/2020/post-${at}/">a link</a>.`,
  );
  const picture = `[caption]<img src="/wp-content/uploads/${post}.jpg" alt="A picture" /> A caption[/caption]`;
  return [...paragraphs, picture, "<ul><li>One</li><li>Two</li></ul>"].join("\n\n");
}

async function importOf(posts: number): Promise<Run> {
  const file = join(scratchFolder(), "export.xml");
  const tag = (post: number) => `<category domain="post_tag" nicename="t${post % 200}">Tag ${post % 200}</category>`;
  writeFileSync(
    file,
    wxr(Array.from({ length: posts }, (_, at) => wxrItem(at + 1, `post-${at}`, textOf(at), {}, tag(at)))),
  );
  const count = `${posts.toLocaleString("en")} posts`;
  report(`The export of ${count}`, statSync(file).size / 2 ** 20, "MB");
  const run = await deckle("import", file, scratchFolder());
  if (!run.output.includes(`Imported ${count}`)) throw new Error(`posts are missing:\n${run.output.slice(-2000)}`);
  return run;
}

export async function importing(): Promise<void> {
  const [small, large] = [await importOf(2000), await importOf(20_000)];
  report("Time, 20,000 posts", large.ms / 1000, "s", { atMost: 12, of: ["2,000 posts", small.ms / 1000] });
  report("Peak memory, 20,000 posts", large.megabytes, "MB", { atMost: 2, of: ["2,000 posts", small.megabytes] });
}
