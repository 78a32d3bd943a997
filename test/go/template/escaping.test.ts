// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are Go templates, not JavaScript
import fc from "fast-check";
import { Parser } from "htmlparser2";
import { expect, test } from "vitest";
import { render } from "../../functions/render.ts";
import { page } from "./run.ts";

const dot = `a+b <'"&/=`;

// The expected values are what Hugo 0.169 prints.
test.each([
  [
    '<p title="{{ . }}" id={{ . }}>{{ . }}</p>',
    '<p title="a&#43;b &lt;&#39;&#34;&amp;/=" id=a&#43;b&#32;&lt;&#39;&#34;&amp;/&#61;>a&#43;b &lt;&#39;&#34;&amp;/=</p>',
  ],
  [
    '<title>{{ . }}{{ safeHTML "<b>&amp;" }}</title><p title="{{ safeHTML "<b>x</b>&amp;\'" }}">',
    '<title>a&#43;b &lt;&#39;&#34;&amp;/=&lt;b&gt;&amp;</title><p title="x&amp;&#39;">',
  ],
  [
    '<a href="{{ . }}"><a href="/{{ . }}?q={{ . }}#{{ "é" }}">',
    '<a href="a&#43;b%20%3c%27%22&amp;/="><a href="/a&#43;b%20%3c%27%22&amp;/=?q=a%2bb%20%3c%27%22%26%2f%3d#%c3%a9">',
  ],
  [
    '<a href="{{ "javascript:x" }}" data-url="{{ "tel:1" }}" x:src="{{ safeURL "tel:1 2" }}" title="{{ "tel:1" }}">',
    '<a href="#ZgotmplZ" data-url="#ZgotmplZ" x:src="tel:1%202" title="tel:1">',
  ],
  ['<img srcset="{{ "a.png 1x, javascript:x 2x, é.png 1.5x" }}">', '<img srcset="a.png 1x,#ZgotmplZ,#ZgotmplZ">'],
  [
    '<p {{ "id" }}="a" {{ "onclick" }}="b" {{ safeHTMLAttr "x=1" }} y={{ "" }}>',
    '<p id="a" ZgotmplZ="b" x=1 y=ZgotmplZ>',
  ],
  [
    "<p onclick=\"f({{ . }}, '{{ . }}', &quot;{{ . }}&quot;)\">",
    "<p onclick=\"f(&#34;a&#43;b \\u003c&#39;\\&#34;\\u0026/=&#34;, 'a\\u002bb \\u003c\\u0027\\u0022\\u0026\\/=', &quot;a\\u002bb \\u003c\\u0027\\u0022\\u0026\\/=&quot;)\">",
  ],
  [
    '<script>a = {{ . }}; b = {{ 1 }}; c = {{ slice 1 "<" }}; d = {{ index dict "x" }}; e = {{ safeJS "f()" }}</script>',
    '<script>a = "a+b \\u003c\'\\"\\u0026/="; b =  1 ; c = [1,"\\u003c"]; d =  null ; e = f()</script>',
  ],
  [
    '<script>"{{ . }}"; /{{ . }}/; a / {{ 2 }}; `{{ "${}" }} ${ {{ "a" }} + {b: 1}.b } {{ "`" }}`; x = /{{ "" }}/</script>',
    '<script>"a\\u002bb \\u003c\\u0027\\u0022\\u0026\\/="; /a\\u002bb \\u003c\\u0027\\u0022\\u0026\\/=/; a /  2 ; `\\u0024\\u007b\\u007d ${ "a" + {b: 1}.b } \\u0060`; x = /(?:)/</script>',
  ],
  [
    '<script>a /* {{ . }} */ b // c\n"</script>"; return /"/.test({{ "x" }})</script>',
    '<script>a    b \n"\\x3C/script>"; return /"/.test("x")</script>',
  ],
  [
    '<script type="text/template"><b>{{ . }}</b></script><script type="application/ld+json">{"a": {{ . }}}</script>',
    '<script type="text/template"><b>a&#43;b &lt;&#39;&#34;&amp;/=</b></script><script type="application/ld+json">{"a": "a+b \\u003c\'\\"\\u0026/="}</script>',
  ],
  [
    '<style>p { color: {{ "red" }}; a: {{ "url(x)" }}; b: url({{ "a b" }}); c: "{{ . }}"; /* x */ {{ safeCSS "d: e(f)" }} }</style>',
    '<style>p { color: red; a: ZgotmplZ; b: url(a%20b); c: "a\\2b b \\3c\\27\\22\\26\\2f=";   d: e(f) }</style>',
  ],
  [
    '<p style="color: {{ "#fff" }}; background: url(\'{{ "javascript:x" }}\')">',
    "<p style=\"color: #fff; background: url('#ZgotmplZ')\">",
  ],
  ["<!DOCTYPE html><?xml?> a < b <!-- {{ . }} --> c", "<!DOCTYPE html>&lt;?xml?> a &lt; b  c"],
  [
    '{{ . | html }} {{ html . }} <a href="?{{ . | urlquery }}">',
    'a+b &lt;&#39;&#34;&amp;/= a+b &lt;&#39;&#34;&amp;/= <a href="?a%2Bb&#43;%3C%27%22%26%2F%3D">',
  ],
  [
    '{{ define "v" }}{{ . }}{{ end }}{{ template "v" . }}<a href="?{{ template "v" . }}"><script>{{ template "v" . }}</script>',
    'a&#43;b &lt;&#39;&#34;&amp;/=<a href="?a%2bb%20%3c%27%22%26%2f%3d"><script>"a+b \\u003c\'\\"\\u0026/="</script>',
  ],
  [
    '<a {{ if . }}class="a"{{ end }} {{ with "" }}b{{ else }}hidden{{ end }} href="{{ range slice "a" "b" }}/{{ . }}{{ end }}">',
    '<a class="a" hidden href="/a/b">',
  ],
  [
    '<meta http-equiv="refresh" content="0; url={{ "javascript:x" }}"><meta content="{{ "a:b" }}">',
    '<meta http-equiv="refresh" content="0; url=#ZgotmplZ"><meta content="a:b">',
  ],
  [
    '<script>a = {{ time "2020-01-01" }}; b = {{ (time "2020-01-01").Month }}</script>{{ index dict "x" }}',
    '<script>a = "2020-01-01T00:00:00Z"; b = "January"</script>',
  ],
])("%s", async (source, expected) => expect(await render(source, { dot, escapes: true })).toBe(expected));

test.each([
  ['{{ if . }}<a href="{{ end }}">', "t.html:1:4: one way through this if ends in an attribute value"],
  ["<script>a", "the template ends inside a script"],
  ['<a href="{{ if . }}?{{ end }}{{ . }}">', "may be in a URL's path or its query"],
  ['<a b"c>', "in an attribute name"],
])("%s is refused", (source, message) => expect(() => page(source)).toThrow(message));

test("no value changes a page's structure, and text reads back as it was", () => {
  const source = `<p title="{{ . }}" id=a{{ . }} onclick="f('{{ . }}')">{{ . }}</p><script>f({{ . }})</script>`;
  const pieces = fc.constantFrom(..."<>\"'`&=\\ \n", "</script>", "<!--", "&amp;", "é", "a");
  const check = (parts) => {
    const value = parts.join("");
    const tags = [];
    const texts = [];
    const onopentag = (name, attributes) => tags.push([name, attributes]) && texts.push("");
    const ontext = (text) => texts.push(texts.pop() + text);
    new Parser({ onopentag, ontext }).end(page(source, value));
    expect(tags).toEqual([
      ["p", { title: value, id: `a${value}`, onclick: expect.stringMatching(/^f\('[^']*'\)$/) }],
      ["script", {}],
    ]);
    expect([texts[0], JSON.parse(texts[1].slice(2, -1))]).toEqual([value, value]);
  };
  fc.assert(fc.property(fc.array(pieces, { minLength: 1 }), check), { seed: 1, numRuns: 300 });
});
