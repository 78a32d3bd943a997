import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const FRAME = {
  "hugo.toml": `baseURL = "https://example.org/"
title = "A generated blog"
services.rss.limit = 20
markup.highlight.noClasses = false
related = { threshold = 20, includeNewer = true, indices = [{ name = "tags", weight = 100 }] }
`,
  "assets/main.css": "main { max-width: 36em }\n",
  "layouts/baseof.html": `<!doctype html>
<title>{{ .Title }}</title>
{{ with resources.Get "main.css" | fingerprint }}<link rel="stylesheet" href="{{ .RelPermalink }}">{{ end }}
<main>{{ block "main" . }}{{ end }}</main>
{{ partialCached "latest.html" . }}`,
  "layouts/_partials/latest.html": `{{ range first 5 (where site.RegularPages "Type" "posts") }}{{ partial "link.html" . }}{{ end }}`,
  "layouts/_partials/link.html": `<a href="{{ .RelPermalink }}">{{ .LinkTitle }}</a>`,
  "layouts/page.html": `{{ define "main" }}
<h1>{{ .Title }}</h1><p>{{ time.Format ":date_long" .Date }}, {{ .WordCount }} words</p>
{{ .TableOfContents }}{{ .Content }}
{{ range .GetTerms "tags" }}{{ partial "link.html" . }}{{ end }}
{{ range first 5 (site.RegularPages.Related .) }}{{ partial "link.html" . }}{{ end }}
{{ with .PrevInSection }}{{ partial "link.html" . }}{{ end }}
{{ end }}`,
  "layouts/list.html": `{{ define "main" }}
{{ range .Paginator.Pages }}{{ partial "link.html" . }}{{ .Summary }}{{ end }}
{{ with .Paginator.Next }}<a href="{{ .URL }}">Older</a>{{ end }}
{{ end }}`,
};

/** Made-up words, of which a few are common and most are rare. The same seed gives the same ones. */
function wordSource(seed: number) {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return state / 2 ** 32;
  };
  const spell = (rank: number): string =>
    `${"bdgklmnprstv"[rank % 12]}${"aeiou"[Math.floor(rank / 12) % 5]}${rank < 60 ? "n" : spell(Math.floor(rank / 60))}`;
  return (count: number, vocabulary = 20_000, commonest = 2) =>
    Array.from({ length: count }, () => spell(Math.floor(commonest * (vocabulary / commonest) ** random())));
}

/** Writes a blog with this many posts, unless the folder holds one already. */
export function ensureSite(folder: string, posts: number): string {
  if (existsSync(folder)) return folder;
  const words = wordSource(posts);
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  for (const [path, text] of Object.entries(FRAME)) write(path, text);
  const paragraph = () => `${words(50).join(" ")} *${words(2).join(" ")}* [${words(1)}](/about/).\n\n`;
  const section = (at: number) =>
    `## ${words(3).join(" ")}\n\n${paragraph()}${paragraph()}${at % 13 === 0 ? `\`\`\`go\nx := ${words(1)}(1)\n\`\`\`\n\n` : ""}`;
  for (let number = 0; number < posts; number++) {
    const date = new Date(Date.UTC(2026, 0) - number * 5_400_000).toISOString();
    const tags = [...new Set(words(3, Math.max(50, posts / 10), 10))];
    const body = paragraph() + Array.from({ length: number % 7 }, (_, at) => section(number + at)).join("");
    const head = `title: ${words(5).join(" ")}\ndate: ${date}\ntags: [${tags.join(", ")}]`;
    write(`content/posts/${date.slice(0, 4)}/p${number}.md`, `---\n${head}\n---\n${body}`);
  }
  return folder;
}

/** Copies a site to `folder`, and adds the posts of a generated blog. */
export function copyWithPosts(site: string, blog: string, folder: string): string {
  cpSync(site, folder, { recursive: true, filter: (path) => !/^\.git(modules)?$/.test(basename(path)) });
  cpSync(join(blog, "content/posts"), join(folder, "content/posts"), { recursive: true });
  return folder;
}

export interface Post {
  readonly file: string;
  readonly url: string;
}

/** A site's posts, in an order that jumps about. */
export function postsOf(site: string): Post[] {
  const paths = readdirSync(join(site, "content/posts"), { recursive: true, encoding: "utf8" });
  const scramble = (path: string) =>
    [...path].reduce((hash, char) => Math.imul(hash ^ char.charCodeAt(0), 0x01000193), 1);
  return paths
    .filter((path) => /p\d+\.md$/.test(path))
    .map((path) => ({
      order: scramble(path),
      file: join(site, "content/posts", path),
      url: `/posts/${path.slice(0, -3)}/`,
    }))
    .sort((a, b) => a.order - b.order);
}
