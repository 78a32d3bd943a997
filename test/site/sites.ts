import { build } from "./build.ts";

export const TWO_LANGUAGES = "languages = { en.weight = 1, de.weight = 2 }";
export const NO_TAXONOMIES = "[taxonomies]";

/** Markdown files by their path in the content, each given as its front matter in YAML's one-line form. */
export const pages = (all: Record<string, string>) =>
  Object.fromEntries(Object.entries(all).map(([path, fields]) => [`content/${path}.md`, `---\n{${fields}}\n---\n`]));

/** A site with one layout for everything, and with no feed or sitemap unless its settings say otherwise. */
export function site(toml: string, files: Record<string, string>, layout = "{{ .Path }}") {
  const defaults = Object.entries({ baseURL: '"https://e.org/"', disableKinds: '["rss", "sitemap"]' });
  const unset = defaults.filter(([key]) => !toml.includes(`${key} =`)).map(([key, value]) => `${key} = ${value}`);
  return build({ "hugo.toml": [...unset, toml].join("\n"), "layouts/all.html": layout, ...files });
}

/** What a template prints on the home page. It can call `partial "paths"` on a list of pages. */
export async function ask(toml: string, files: Record<string, string>, template: string) {
  const paths = "{{ range $at, $_ := . }}{{ if $at }} {{ end }}{{ .Path }}{{ end }}";
  const built = await site(toml, { ...files, "layouts/home.html": template, "layouts/_partials/paths.html": paths });
  return built.files["index.html"];
}

/** The built files, with a folder standing for its index.html. */
export const urls = ({ files }) =>
  Object.keys(files)
    .map((file) => `/${file}`.replace(/index\.html$/, ""))
    .sort()
    .join(" ");
