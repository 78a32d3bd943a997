import type { SiteFiles } from "./folders.ts";

export const post = (title: string, fields = "", body = `The text of ${title}.`) =>
  `---\ntitle: ${title}\n${/^date:/m.test(fields) ? "" : "date: 2024-05-06\n"}${fields}\n---\n${body}\n`;

/** A small blog whose every page lists the whole site, so that anything that leaks shows. */
export const blog = (files: SiteFiles = {}): SiteFiles => ({
  "hugo.toml": 'baseURL = "https://example.org/"\ntitle = "Blog"\n',
  "layouts/baseof.html": `<!doctype html><html lang="en"><head><title>{{ .Title }}</title></head><body>
{{ block "main" . }}{{ end }}
<nav>{{ range site.Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}</nav>
<p>Posts: {{ len site.RegularPages }}. Tags:{{ range $name, $_ := site.Taxonomies.tags }} {{ $name }}{{ end }}</p>
</body></html>`,
  "layouts/page.html": `{{ define "main" }}<h1>{{ .Title }}</h1>{{ .Content }}
{{ range .Resources }}<a href="{{ .RelPermalink }}">{{ .Name }}</a>{{ end }}
<p>See also:{{ range site.RegularPages.Related . }} {{ .Title }}{{ end }}</p>{{ end }}`,
  "layouts/list.html": '{{ define "main" }}{{ range .Pages }}<h2>{{ .Title }}</h2>{{ .Summary }}{{ end }}{{ end }}',
  "layouts/404.html": "<h1>Nothing here</h1>",
  "content/posts/first.md": post("First", "date: 2024-01-01\ntags: [tea]\nkeywords: [tea]\naliases: [/old/]"),
  "content/posts/second.md": post("Second", "date: 2024-02-01\ntags: [tea]\nkeywords: [tea]"),
  ...files,
});

export const sourceOf = (response: Response) => response.headers.get("server-timing")?.match(/source;desc=(\w+)/)?.[1];
export const cookieOf = (response: Response) => response.headers.get("set-cookie")?.split(";")[0] ?? "";
export const lastLine = (text: string) => text.trim().split("\n").at(-1) ?? "";
