// Publishes a small site with this build, and writes down all that the Worker stored for it:
//
//   npm run build && node scripts/store-site.ts test/stored/format-N.jsonl
//
// Later releases must open that file as it is, so a format that has been released is never written again.
import { Buffer, isUtf8 } from "node:buffer";
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { type LocalWorker, startLocalWorker } from "../src/cli/dev/local-worker.ts";

const TOKEN = "a-token-for-the-stored-site-only";
const page = (fields: string, text: string) => `---\n${fields}\n---\n${text}\n`;

const FILES = {
  "hugo.toml": 'baseURL = "https://example.org/"\ntitle = "Stored"\ndisableKinds = ["taxonomy", "section"]\n',
  "layouts/all.html": `{{ $style := resources.Get "site.scss" | toCSS | minify | fingerprint -}}
<link href="{{ $style.RelPermalink }}"><h1>{{ .Title }} {{ .Params.mood }}</h1>{{ .Content }}
<ul>{{ range site.RegularPages }}<li>{{ .Title }}{{ end }}</ul>
<p>Related:{{ range site.RegularPages.Related . }} {{ .Title }}{{ end }}</p>
<p>Files:{{ range .Resources }} {{ .RelPermalink }}{{ end }}</p>
<p>Code: {{ (images.QR .Title).RelPermalink }}</p><p>{{ i18n "cups" hugo.Data.tea.cups }}</p>`,
  "layouts/_shortcodes/loud.html": "{{ upper .Inner }}",
  "assets/site.scss": "$ink: #123; a { color: $ink }",
  "data/tea.toml": "cups = 2",
  "i18n/en.toml": 'cups.other = "{{ . }} cups"',
  "static/robots.txt": "User-agent: *\n",
  "static/_redirects": "/gone /first/ 302\n",
  "content/_index.md": page("title: Home\ncascade: {mood: calm}", ""),
  "content/books/_content.gotmpl":
    '{{ .AddPage (dict "path" "one" "title" "Book" "content" (dict "value" "From data.")) }}',
  "content/first.md": page(
    "title: First\ndate: 2024-01-02T03:04:05+05:30\ntags: [tea]\naliases: [/old/]",
    "{{< loud >}}Oolong{{< /loud >}}",
  ),
  "content/trip/index.md": page("title: Trip\ndate: 2024-02-03\ntags: [tea]", "We went north."),
  "content/trip/map.txt": "North\n",
  "content/later.md": page("title: Later\ndate: 2200-01-01", "Not yet."),
  "content/diary.md": page("title: Diary\ndate: 2024-03-04\nprivate: true", "Not for everyone."),
};

/** Gives the paths of the links that it made. */
async function fill({ url, runScheduled }: LocalWorker, folder: string) {
  const deckle = async (...args: string[]): Promise<string> => {
    const bin = join(import.meta.dirname, "../bin/deckle.js");
    const env = { ...process.env, DECKLE_URL: url, DECKLE_TOKEN: TOKEN };
    const { stdout } = await promisify(execFile)(process.execPath, [bin, ...args], { cwd: folder, env });
    return stdout.trim().replace(/^.*https?:\/\/[^/]+/s, "");
  };
  const write = (files: Record<string, string>): void => {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
  };
  write({ ...FILES, "static/robots.txt": "The release before\n" });
  await deckle("publish");
  write(FILES);
  await deckle("publish");
  const preview = await deckle("publish", "--preview", "next");
  const share = await deckle("share", "/diary/", "--expires", "100y");
  const appToken = await deckle("token", "Phone");
  const posted = await fetch(`${url}/_deckle/micropub`, {
    method: "POST",
    body: new URLSearchParams({ access_token: appToken, content: "From a phone.", "post-status": "draft" }),
  });
  const draft = posted.headers.get("location");
  if (!draft) throw new Error(`the post was refused: ${await posted.text()}`);
  const image = /Code: ([^<]+)/.exec(await (await fetch(`${url}/trip/`)).text())?.[1];
  await runScheduled();
  return { preview, share, image, appToken, draft };
}

/** A line for each object. Those that are also in KV say so. */
async function dump({ miniflare }: LocalWorker): Promise<object[]> {
  const bucket = await miniflare.getR2Bucket("BUCKET");
  const { keys } = await (await miniflare.getKVNamespace("KV")).list();
  const lines: object[] = [];
  for (const { key } of (await bucket.list()).objects) {
    const bytes = Buffer.from((await (await bucket.get(key))?.arrayBuffer()) ?? new ArrayBuffer());
    const contents =
      isUtf8(bytes) && !bytes.includes(0) ? { text: String(bytes) } : { base64: bytes.toString("base64") };
    lines.push({ key, isInKv: keys.some(({ name }) => name === key) || undefined, ...contents });
  }
  return lines;
}

const [out] = process.argv.slice(2);
if (!out) throw new Error("Name the file to write, such as test/stored/format-3.jsonl");
const folder = mkdtempSync(join(tmpdir(), "deckle-stored-"));
const bundle = join(import.meta.dirname, "../dist/worker");
const worker = await startLocalWorker({ bundle, variables: { DECKLE_TOKEN: TOKEN }, log: console.error });
try {
  const about = { token: TOKEN, links: await fill(worker, folder), files: FILES };
  writeFileSync(out, [about, ...(await dump(worker))].map((line) => `${JSON.stringify(line)}\n`).join(""));
} finally {
  await worker.stop();
  rmSync(folder, { recursive: true });
}
