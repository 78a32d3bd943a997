import fc from "fast-check";
import { cutShards } from "../../src/storage/shards.ts";

export const DAY = 86_400_000;

/** A path after which a shard ends, so that a few files span as many shards as thousands would. */
function lastOfShard(pattern: string) {
  for (let number = 0; ; number++) {
    const path = pattern.replace("*", String(number));
    if (cutShards([{ path, id: "" }]).whole.length > 0) return path;
  }
}

const PAGES = [
  ...["about", "posts/a", "posts/c", "posts/e", "docs/b", "docs/deep/d", "posts/trip/day"].map((name) =>
    lastOfShard(`content/${name}*.md`),
  ),
  ...["posts/b", "posts/b.de", "posts/d", "docs/c", "docs/deep/e", "notes/n"].map((name) => `content/${name}.md`),
  ...["posts/trip/index", "posts/trip/index.de", "posts/trip/notes", "docs/c/index"].map(
    (name) => `content/${name}.md`,
  ),
];
const LISTS = ["", "posts/", "docs/", "docs/deep/", "tags/", "tags/tea/"].map((at) => `content/${at}_index.md`);

const FIELDS = [
  "draft: true",
  "private: true",
  "tags: [tea]",
  "tags: [Tea, cake]",
  "keywords: [scone]",
  "series: [walks]",
  "weight: 3",
  "slug: renamed",
  "aliases: [/old/]",
  "menus: main",
  "colour: red",
  "type: special",
  "summary: In short",
  "publishDate: 2030-01-03T12:00:00",
  "expiryDate: 2030-01-05T12:00:00",
  "build: {list: never}",
  "build: {render: link}",
  "resources: [{src: '*.txt', title: Attached}]",
];
const LIST_FIELDS = [
  "draft: true",
  "slug: moved",
  "weight: 2",
  "menus: main",
  "cascade: {colour: blue}",
  "cascade: {private: true}",
  "cascade: {type: special}",
  "cascade: {tags: [cake]}",
  "cascade: {publishDate: 2030-01-04}",
  "cascade: {colour: green, target: {kind: section}}",
];
const BODIES = [
  "Tea.",
  "Tea and more.\n\n<!--more-->\n\n## Cake\n\n[A link](/)",
  "## Tea\n\n{{< note x >}}",
  "茶と菓子",
  "",
];

const SETTINGS = [
  'title = "Other"',
  'timeZone = "Asia/Tokyo"',
  "uglyURLs = true",
  "summaryLength = 1",
  "hasCJKLanguage = true",
  "buildDrafts = true",
  "buildFuture = true",
  "capitalizeListTitles = false",
  "disablePathToLower = true",
  'ignoreFiles = ["posts/d"]',
  'disableKinds = ["term"]',
  'theme = "plain"',
  'params.colour = "grey"',
  'cascade.colour = "pink"',
  "pagination.pagerSize = 3",
  'permalinks.posts = "/:year/:sectionslug/:slugorcontentbasename/"',
  'taxonomies = { tag = "tags", series = "series" }',
  'frontmatter.date = ["publishDate", "date"]',
  'outputs.section = ["html"]',
  "languages = { en = { weight = 1 }, de = { weight = 2 } }",
  'markup.goldmark.parser.autoIDType = "blackfriday"',
  'related = { threshold = 1, includeNewer = true, indices = [{ name = "f", type = "fragments", weight = 9 }] }',
];

const FRAME = `{{ site.Title }} {{ .Title }} {{ .Date }} {{ .Param "colour" }} {{ i18n "hello" }} {{ hugo.Data }}
{{ partialCached "menu.html" . site.Language.Lang }} {{ with resources.Get "site.css" }}{{ (. | minify | fingerprint).RelPermalink }}{{ end }}
{{ range .Resources }}{{ .Title }} {{ .RelPermalink }} {{ .Content }}{{ end }} {{ .Translations }} {{ .Content }}`;
const PAGE = `${FRAME} {{ .WordCount }} {{ with .Next }}{{ .Title }}{{ end }} {{ .Ancestors }} {{ site.RegularPages.Related . }}`;
const LIST = `${FRAME} {{ range .Paginator.Pages }}{{ .RelPermalink }} {{ .Summary }} {{ .Params.colour }}{{ end }}`;
const MENU =
  "{{ range site.Menus.main }}{{ .Name }} {{ .URL }}{{ end }} {{ len site.RegularPages }} {{ site.Lastmod }}";
const COUNT = '{{ (resources.FromString "count.txt" (print (len site.Pages))).RelPermalink }}';
const HASHED = '{{ (resources.FromString "n.txt" (print (len site.Pages)) | fingerprint).RelPermalink }}';
const ADAPTER = `{{ range $name, $_ := hugo.Data.things }}
{{ $.AddPage (dict "path" $name "title" (print $name .) "content" (dict "value" (print "Tea " .))) }}{{ end }}`;

/** What each other file may hold. It starts as the first, and undefined removes it. */
const SOURCES = {
  "layouts/page.html": [PAGE, `Changed ${PAGE}`],
  "layouts/list.html": [LIST, `${COUNT} ${LIST}`, `${HASHED} ${LIST}`],
  "layouts/special/page.html": [undefined, "Special {{ .Content }}"],
  "layouts/_partials/menu.html": [MENU, `Menu ${MENU}`],
  "layouts/_shortcodes/note.html": [
    "{{ .Get 0 }}",
    "{{ len site.Pages }}",
    "{{ .Page.Params.colour }} {{ hugo.Data }}",
  ],
  "layouts/_markup/render-link.html": [undefined, "{{ .Text }}!"],
  "themes/plain/layouts/404.html": ["Lost", "Gone"],
  "themes/plain/content/themed.md": ["---\ntitle: Themed\n---", undefined],
  "assets/site.css": ["a { color: red }", "a { color: blue }", undefined],
  [lastOfShard("assets/unused*.css")]: ["a {}", undefined],
  [lastOfShard("static/file*.txt")]: ["one", "two", undefined],
  "data/things.yaml": ["cup: 1", "cup: 2\npot: 3", undefined],
  "i18n/en.toml": ['hello = "Hello"', 'hello = "Hi"', undefined],
  "content/things/_content.gotmpl": [ADAPTER, undefined],
  "content/posts/trip/map.txt": ["north", "south", undefined],
  "content/docs/plan.txt": [undefined, "first", "second"],
};

const config = (lines: string[]) => `baseURL = "https://example.org/"\n${lines.join("\n")}`;

function page(title: string, day: number, fields: string[], body: string) {
  const byName = new Map(fields.map((field) => [field.split(":")[0], field]));
  return `---\ntitle: ${title}\ndate: 2024-01-1${day}\n${[...byName.values()].join("\n")}\n---\n${body}`;
}

type Files = Record<string, string>;

export const START: Files = Object.fromEntries([
  ["hugo.toml", config([])],
  ...PAGES.slice(0, -1).map((path, at) => [path, page(`Page ${at}`, at % 9, [FIELDS[2 + (at % 4)]], BODIES[at % 3])]),
  ...Object.entries(SOURCES).flatMap(([path, [text]]) => (text === undefined ? [] : [[path, text]])),
]);

const described = (description: string, apply: (files: Files) => void) => ({ apply, toString: () => description });

const write = ([path, text]: [string, string | undefined]) =>
  described(`write ${path}: ${JSON.stringify(text)}`, (files) => {
    if (text === undefined) delete files[path];
    else files[path] = text;
  });

const oneOf = <T>(values: T[]) => fc.constantFrom(...values);
const pageOf = (fields: string[]) =>
  fc
    .tuple(oneOf(["One", "Two", "Three"]), fc.nat(9), fc.subarray(fields, { maxLength: 3 }), oneOf(BODIES))
    .map((parts) => page(...parts));

/** Leaves a page where it is in the tree, but for its order among those of the same date. */
export const retitle = fc
  .tuple(oneOf(PAGES), oneOf(["A", "Page 4", "Z", "A\ncolour: tan", "Z\nkeywords: [scone]"]))
  .map(([path, title]) =>
    described(`retitle ${path}: ${JSON.stringify(title)}`, (files) => {
      const others = files[path]?.replace(new RegExp(`^${/\n(\w+)/.exec(title)?.[1]}:.*\n`, "m"), "");
      if (others) files[path] = others.replace(/^title: .*/m, `title: ${title}`);
    }),
  );

export const edit = fc.oneof(
  fc.tuple(oneOf(PAGES), pageOf(FIELDS)).map(write),
  fc.tuple(oneOf(LISTS), pageOf(LIST_FIELDS)).map(write),
  fc.tuple(oneOf([...PAGES, ...LISTS]), fc.constant(undefined)).map(write),
  fc.tuple(fc.constant("hugo.toml"), fc.subarray(SETTINGS, { maxLength: 4 }).map(config)).map(write),
  oneOf(Object.entries(SOURCES).flatMap(([path, texts]) => texts.map((text) => [path, text]))).map(write),
  oneOf([...PAGES, ...LISTS]).map((path) =>
    described(`add to the text of ${path}`, (files) => {
      if (path in files) files[path] += "\n\nMore tea.";
    }),
  ),
  fc.tuple(oneOf(PAGES), oneOf(PAGES)).map(([from, to]) =>
    described(`rename ${from} to ${to}`, (files) => {
      const text = files[from];
      delete files[from];
      if (text !== undefined) files[to] = text;
    }),
  ),
);
