import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { deckle } from "../support/cli.ts";
import { type SiteFiles, writeSite } from "../support/folders.ts";

const SITE = {
  "hugo.toml": 'baseURL = "https://example.org/"\ndisableKinds = ["rss", "sitemap", "taxonomy", "term"]',
  "layouts/all.html": "{{ .Content }}",
  "layouts/_shortcodes/a.html": "{{ .Inner }}",
};
const build = (folder: string) =>
  deckle(["build", folder, "--hugo-only"], { env: { NODE_OPTIONS: "--max-old-space-size=128" } });
const aliases = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`);

async function expectRefused(folder: string, file: string, reason: string) {
  const { code, stderr } = await build(folder);
  expect([code, stderr]).toEqual([1, expect.stringMatching(new RegExp(`^error: ${file}.*${reason}`))]);
}

test.each([
  ["static/film.mp4", 96, "the limit is 95 MiB"],
  ["content/a.md", 90, "8 MiB at most"],
  ["data/a.json", 90, "8 MiB at most"],
  ["layouts/home.html", 9, "8 MiB at most"],
])("%s of %d MiB is refused", async (file, mebibytes, reason) => {
  const folder = writeSite({ ...SITE, [file]: "" });
  truncateSync(join(folder, file), mebibytes << 20);
  await expectRefused(folder, file, reason);
});

test.each<[string, string, SiteFiles[string]]>([
  ["content/a.md", "front matter is over 1 MB", `---\na: ${"b".repeat(2 << 20)}\n---\n`],
  ["content/a.md", "more than 100000 lines", "- a\n".repeat(1_000_000)],
  ["content/a.md", "more than 300000 pieces", "*a* ".repeat(1_000_000)],
  ["content/a.md", "more than 100000 cells", `${"a|".repeat(500)}\n${"-|".repeat(500)}\nb\n\n`.repeat(2000)],
  ["content/a.md", "more than 50000 shortcode tags", "{{< a />}}".repeat(500_000)],
  ["content/a.md", "nested more than 100", `${"- ".repeat(5000)}a`],
  ["data/a.json", "nested more than 100", "[".repeat(100_000) + "]".repeat(100_000)],
  ["data/a.yaml", "aliases repeat too much", `a0: &a0 [b]\n${aliases.join("\n")}`],
  ["layouts/home.html", "more than 10000000 loop turns", "{{ range 100000 }}{{ range 100000 }}{{ end }}{{ end }}"],
  ["layouts/home.html", "more than 250 deep", '{{ define "a" }}{{ template "a" }}{{ end }}{{ template "a" }}'],
  ["layouts/home.html", "more than 48000000 characters", `{{ range 1000000 }}${"a".repeat(100)}{{ end }}`],
  ["layouts/home.html", "more than 1000000 items", "{{ $a := slice 1 }}{{ range 60 }}{{ $a = append $a $a }}{{ end }}"],
])("%s is refused under a memory cap: %s", (file, reason, text) =>
  expectRefused(writeSite({ ...SITE, [file]: text }), file, reason),
);
