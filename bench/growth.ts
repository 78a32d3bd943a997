// How the work of compiling and rendering a site grows with the size of one file: `node bench/growth.ts`.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { openLocalSite } from "../src/cli/local/site.ts";
import { Progress } from "../src/cli/terminal.ts";

const SMALL_BYTES = 50_000;
const RUNS = 3;

const SITE = {
  "hugo.toml": 'baseURL = "https://example.org/"\ndisableKinds = ["rss", "sitemap", "taxonomy", "term", "404"]',
  "layouts/all.html": "{{ .Content }} {{ len .Params }} {{ len hugo.Data }}",
  "layouts/_shortcodes/note.html": "{{ .Inner }}",
};

/** A file is its fence, then lines with `@` counting up, then its fence again. */
const KINDS: [name: string, file: string, line: string, fence?: string][] = [
  ["Markdown", "content/a.md", '## Part @\n\nSome *ordinary* words, a [link](/@/) and "quotes".\n\n- one\n- two\n\n'],
  ["Headings with one name", "content/a.md", "## The same again\n\n"],
  ["Shortcodes", "content/a.md", "{{< note >}}Number @{{< /note >}} and words\n\n"],
  ["YAML front matter", "content/a.md", "key@: [a, @]\n", "---\n"],
  ["TOML data", "data/a.toml", "key@ = 2024-05-06\n"],
  ["A template", "layouts/home.html", '<a href="{{ .RelPermalink }}">{{ if .Title }}@{{ end }}</a>\n'],
];

async function cpuToRender(files: Record<string, string>): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "deckle-growth-"));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    const before = process.threadCpuUsage();
    const { edition, context } = await openLocalSite(folder, { hugoOnly: true }, new Progress());
    await Array.fromAsync(edition.walk(context));
    const { user, system } = process.threadCpuUsage(before);
    times.push((user + system) / 1000);
  }
  rmSync(folder, { recursive: true });
  return Math.min(...times);
}

for (const [name, file, line, fence = ""] of KINDS) {
  const measure = (bytes: number) => {
    const lines = Array.from({ length: bytes / line.length }, (_, at) => line.replaceAll("@", String(at)));
    return cpuToRender({ ...SITE, [file]: fence + lines.join("") + fence });
  };
  const [large, small] = [await measure(10 * SMALL_BYTES), await measure(SMALL_BYTES)];
  console.log(`${name}: ${small.toFixed(0)} ms, then ${large.toFixed(0)} ms: ${(large / small).toFixed(1)} times`);
}
