import { Readable } from "node:stream";
import { parseSpec } from "../../src/assets/images/spec.ts";
import { minifyCss } from "../../src/assets/minify/css.ts";
import { minifyJs } from "../../src/assets/minify/js.ts";
import { minifyXml } from "../../src/assets/minify/xml.ts";
import { decodeData } from "../../src/data/data.ts";
import { splitFrontMatter } from "../../src/data/front-matter.ts";
import { compileGlob } from "../../src/data/glob.ts";
import { decodeText } from "../../src/data/text.ts";
import { submoduleUrl } from "../../src/git/addresses.ts";
import { compileRegexp } from "../../src/go/regexp/regexp.ts";
import { parseDuration } from "../../src/go/time/duration.ts";
import { parseTime } from "../../src/go/time/time.ts";
import { sprintf } from "../../src/go/values/format.ts";
import { Float } from "../../src/go/values/value.ts";
import { openBlog } from "../../src/import/detect.ts";

const YAML =
  'a: &x [1, 0x1f, "b\\n", {c: 2.5}]\nd:\n  <<: {e: *x}\n  f: !!timestamp 2024-05-06\n  g: |\n    h\n  i: !!binary aGk=\n';
const TOML =
  'a = 2024-05-06T07:08:09.5+02:00\nb = [1, 0.5, 07:08:09, 2024-05-06]\n[[c.d]]\ne = { f = """g\\u00e9""" }\n';
const JSON_TEXT = '{"a": [1, -2.5e3, "b\\u00e9", null], "c": {"d": true}}';
const FEEDS = [
  `<?xml version="1.0" encoding="utf-8"?><rss version="2.0"><channel><link>https://example.org/</link><item><title>A &amp; b</title>
<link>/a/</link><pubDate>Mon, 06 May 2024 07:08:09 +1000</pubDate><enclosure url="a.mp3" length="1" type="audio/mpeg"/>
<description><![CDATA[<p>c</p>]]></description></item></channel></rss>`,
  `<feed xmlns="http://www.w3.org/2005/Atom" xml:base="https://example.org/"><entry><id>1</id><link href="a"/>
<updated>2024-05-06T07:08:09Z</updated><content type="xhtml"><div><b>c</b></div></content></entry></feed>`,
  '{"version": "https://jsonfeed.org/version/1.1", "items": [{"id": 1, "url": "/a", "tags": ["b"], "content_text": "c"}]}',
];

async function readFeed(text) {
  const file = { name: "feed", path: "feed", size: text.length, read: () => Readable.from([Buffer.from(text)]) };
  const blog = await openBlog({ name: "feed", files: [file], main: file }, { warn() {}, download: async () => {} });
  return Array.fromAsync(blog.entries());
}

const data = (format) => (text) => decodeData(text, format, "file");

/** Each with samples of what it reads. */
export const PARSERS: Record<string, [read: (text: string) => unknown, ...samples: string[]]> = {
  "front matter": [
    (text) => splitFrontMatter(text, "file"),
    `---\n${YAML}---\nText`,
    `+++\n${TOML}+++\n`,
    `${JSON_TEXT}\nText`,
  ],
  encodings: [
    (text) => decodeText(Buffer.from(text, "latin1")),
    "\xff\xfea\0\r\0\n\0",
    "\xfe\xff\0a",
    "caf\xe9 \xc3\xa9",
  ],
  YAML: [data("yaml"), YAML],
  TOML: [data("toml"), TOML],
  JSON: [data("json"), JSON_TEXT],
  CSV: [data("csv"), 'a,"b ""c"""\n1,2\n'],
  XML: [data("xml"), '<?xml version="1.0"?><a x:b="c"><d>e &amp; <![CDATA[f]]></d><d/><!-- g --></a>'],
  feeds: [readFeed, ...FEEDS],
  globs: [(text) => compileGlob(text)("a/b/c.md"), "**/{a,b{c,d}}/[!a-c]?\\*.md"],
  dates: [
    (text) => parseTime(text, "Asia/Tokyo")?.String(),
    "2021-09-23 12:27:49.5 +1000 AEST",
    "Mon, 06 May 2024 07:08 GMT",
    "6 May 2024",
  ],
  "date layouts": [
    (text) => parseTime("2024-05-06T07:08:09.25+05:30").Format(text),
    "Monday, 02 Jan 2006 _2 002 15:04:05.000 PM Z07:00 MST",
  ],
  durations: [(text) => parseDuration(text)?.String(), "-1h2m3.5s4ms5µs"],
  printf: [
    (text) => sprintf(text, 12, new Float(2.5), "é", [1], new Map([["a", null]])),
    "%-08d %+.3e %#q %v %[1]*x %% %U %.2[2]f %c %T",
  ],
  "regular expressions": [compileRegexp, "(?i)^(?P<a>[[:alpha:]\\pL-]{1,3})\\b(?:b|\\x{e9})*?\\Q.\\E$"],
  "image specs": [parseSpec, "fill 600x400 TopLeft r90 q50 #ffcc00 webp lanczos photo"],
  submodules: [
    (text) => submoduleUrl(text, "t", "https://example.org/a/b.git"),
    '[submodule "t"]\n\tpath = t\n\turl = ../t.git\n',
    '[submodule "t"]\npath = "t"\nurl = git@example.org:a/t.git',
  ],
  "minifying CSS": [
    minifyCss,
    '@media (min-width: 0.50px) { a > b:not([c="d"]) { e: url( f ) calc(1px + 2px) #ffffff !important; } } /* g */',
  ],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is a sample of JavaScript
  "minifying JavaScript": [minifyJs, "let a = b / c; /d[/]/g.test(`e ${f + `g`}`) // h\nreturn\n++i /* j */ - -1 .k"],
  "minifying XML": [(text) => minifyXml(text, false), FEEDS[0]],
};

/** A site in which each file is read by a parser that needs the engine around it. */
export const SITE = {
  "hugo.toml": `baseURL = "https://example.org/sub/"\ntimeZone = "Asia/Tokyo"\nenableEmoji = true\ncanonifyURLs = true
permalinks.posts = "/:year/:sections[1:]/:slug/"\npagination.pagerSize = 2\nminify.minifyOutput = true
[markup.goldmark]\nrenderer.unsafe = true\nparser.attribute.block = true\nextensions.extras.mark.enable = true
extensions.passthrough = { enable = true, delimiters.block = [["$$", "$$"]] }\n[[menus.main]]\nname = "A"\npageRef = "/posts"`,
  "content/posts/fields.md": `---\ntitle: A\ndate: 2024-05-06\ntags: [C++, é]\naliases: [/b/]\nurl: /a/:slug\nweight: 1\nmenus: {main: {parent: A}}
outputs: [html]\nsitemap: {priority: 0.5}\nbuild: {list: local}\naudio: {url: a.mp3, length: 1}\n---\n`,
  "content/posts/markdown.md": `# A *b* {#c .d}\n\n> [!NOTE] e\n> - [x] **f** ~~g~~ ==h== :tea: "i" www.example.org[^1]\n\n1. \`j\` ![k](l "m") [n][o] <p q="r">\n
s | t\n:-|-:\nu | v\n{w=1}\n\nx\n: y\n\n\`\`\`go {linenos=table hl_lines=[1,"2-3"]}\nz\n\`\`\`\n\n$$a$$\n\n<div>\nb\n</div>\n\n[^1]: c\n\n[o]: <d>`,
  "content/posts/shortcodes.md":
    '{{< note a="b" c=1 >}}d {{% note `e` %}}*f*{{% /note %}}{{< /note >}}<!--more-->{{</* g */>}} {{< figure src="h" >}} {{< relref "fields.md" >}}',
  "layouts/_shortcodes/note.html": "{{ .Get 0 }}{{ .Params }}{{ .Inner }}",
  "layouts/all.html": `{{ define "a" }}{{- /* b */ -}}{{ . }}{{ end }}<a href="/{{ .Title }}?{{ 'c' }}" onclick="d({{ .Params }})" style="e: {{ 1.5 }}">
<script>let f = "{{ .Title }}" / {{ 0x1f }}</script>{{ range $i, $p := first 2 site.Pages }}{{ if eq $i 1 }}{{ break }}{{ else with $p.Date }}
{{ .Format "2006" | printf "%q" }}{{ end }}{{ end }}{{ template "a" (dict "g" (seq 3)) }}{{ .Summary | truncate 9 }}{{ .TableOfContents }}{{ .Content }}`,
};
