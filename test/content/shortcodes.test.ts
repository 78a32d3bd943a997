import { expect, test } from "vitest";
import { render } from "./support.ts";

const templates = {
  star: "*s*",
  wrap: "[{{ .Inner }}]",
  lines: "1\n2\n",
  flush: "<pre>{{ .InnerDeindent }}</pre>",
  get: '{{ printf "%#v %#v %v" (.Get 0) (.Get "k") .IsNamedParams }}',
  who: "{{ .Name }}{{ .Ordinal }}{{ with .Parent }} in {{ .Name }}{{ end }} at {{ .Position.LineNumber }};",
  keep: '{{ .Parent.Store.Add "n" 1 }}',
  count: '{{ .Inner }}{{ .Store.Get "n" }}',
  own: "({{ .Page.Content }}{{ .Page.Summary }}{{ .Page.WordCount }})",
  toc: "{{ .Page.TableOfContents }}",
  ids: "{{ .Page.Fragments.Identifiers }}",
  include: "{{ (.Page.GetPage (.Get 0)).RenderShortcodes }}",
  broken: "\n{{ .Nope }}",
};
const show = (text, options) => render(text, { templates, ...options });
const toc = '<nav id="TableOfContents">\n  <ul>\n    <li><a href="#h">H</a></li>\n  </ul>\n</nav>';

test.each([
  ["only % output is Markdown", "{{< star >}} {{% star %}}", "<p>*s* <em>s</em></p>\n"],
  ["a lone shortcode gets no paragraph", "{{< star >}}", "*s*\n"],
  [
    "nested % renders its inner text",
    "{{< wrap >}}*a*{{% wrap %}}*b*{{% /wrap %}}{{< /wrap >}}",
    "[*a*[<em>b</em>]]\n",
  ],
  ["output keeps the tag's indentation", "- a\n  {{< lines >}}", "<ul>\n<li>a\n1\n  2\n</li>\n</ul>\n"],
  ["inner text can lose it", "  {{< flush >}}\n  a\n   b\n  {{< /flush >}}", "<pre>\na\n b\n</pre>\n"],
  ["positional parameters", "{{< get 1 >}}", "1 &lt;nil&gt; false\n"],
  ["named parameters", "{{< get x=1 >}}", "&lt;nil&gt; &#34;&#34; true\n"],
  [
    "place and parent",
    "{{< wrap >}}{{< who >}}\n{{< who >}}{{< /wrap >}}",
    "[who0 in wrap at 3;\nwho1 in wrap at 4;]\n",
  ],
  ["children run before their parent", "{{< count >}}{{< keep >}}{{< keep >}}{{< /count >}}", "2\n"],
  ["its own page's content is empty", "a {{< own >}} {{% own %}}", "<p>a (0) (0)</p>\n"],
  ["either notation reads the contents", "{{< toc >}}\n\n{{% toc %}}\n\n## H", `${toc}\n${toc}\n<h2 id="h">H</h2>\n`],
  ["it reads later headings", "{{< ids >}}\n\n## H", '[h]\n<h2 id="h">H</h2>\n'],
])("%s", async (_, text, expected) => {
  expect(await show(text)).toBe(expected);
});

test("runs inline shortcodes only where the site allows them", async () => {
  const text = 'a {{< x.inline "<1>" >}}{{ .Get 0 }}{{< /x.inline >}}{{< x.inline 2 />}}';
  expect(await show(text, { config: "security.enableInlineShortcodes = true" })).toBe("<p>a <1>2</p>\n");
  expect(await show(text)).toBe("<p>a </p>\n");
});

test("includes another page's Markdown, with its headings and shortcodes", async () => {
  const layout = '{{ .Content }}{{ .Fragments.Identifiers }} {{ .HasShortcode "star" }} {{ .HasShortcode "wrap" }}';
  const page = await show('{{% include "/b" %}}', { layout, other: "## H\n\nb {{< star >}}\n" });
  expect(page).toBe('<h2 id="h">H</h2>\n<p>b *s*</p>\n[h] true false');
});

test("leaves Markdown as it is in RenderShortcodes", async () => {
  expect(await show("## {{< star >}}<!--more-->b", { layout: "{{ .RenderShortcodes }}" })).toBe("## *s*b");
});

test("runs shortcodes in a rendered string", async () => {
  const layout = '{{ .RenderString "*a* {{< star >}}" }} {{ .HasShortcode "star" }}';
  expect(await show("", { layout })).toBe("<em>a</em> *s* true");
});

test("names both the page and the template when a shortcode fails", async () => {
  await expect(show("a\n {{< broken >}}")).rejects.toThrow(/^content\/a\.md:4:2: .*broken\.html:2:/);
});

test("stops a page that includes itself, with a short message", async () => {
  const error = await show('{{% include "/a" %}}').catch((error) => error);
  expect(error.message).toMatch(/^content\/a\.md:3:1: .*includes itself/);
  expect(error.message.length).toBeLessThan(300);
});
