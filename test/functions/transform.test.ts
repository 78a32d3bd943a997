import { expect, test } from "vitest";
import { render } from "./render.ts";

// The expected values are what Hugo 0.169 prints.
test.each([
  [
    'slice (htmlEscape "<a href=\'x\'>&\\"") (htmlUnescape "&lt;&#39;&eacute;&#x41;&amp;amp; &copy x &nope; a&b") (plainify "<b>a</b>") (emojify ":smile: :nope:")',
    "[&lt;a href=&#39;x&#39;&gt;&amp;&#34; <'éA&amp; © x &nope; a&b a 😄 :nope:]",
  ],
  ['transform.XMLEscape "a\\x01<\\n\\"\'"', "a&lt;&#xA;&#34;&#39;"],
  ['unmarshal `{"a": [1, "b"]}`', "map[a:[1 b]]"],
  ['unmarshal "a = 1"', "map[a:1]"],
  ['unmarshal (dict "delimiter" ";" "targetType" "map") "a;b\\n1;2"', "[map[a:1 b:2]]"],
  ['unmarshal " "', "<nil>"],
  [
    'transform.Remarshal "toml" `{"a": "s", "b": {"x": 1, "y": [1, 2], "z": {"q": "it\'s"}}, "c": {"d": {"e": 1.5}}, "l": [{"k": 1}, {"k": "2"}]}`',
    "a = 's'\n\n[b]\n  x = 1\n  y = [1.0, 2.0]\n\n  [b.z]\n    q = \"it's\"\n\n[c]\n  [c.d]\n    e = 1.5\n\n[[l]]\n  k = 1.0\n\n[[l]]\n  k = '2'\n",
  ],
  ['transform.Remarshal "yaml" "a = \'1\'\\n[b]\\ny = [1, 2]"', "a: '1'\nb:\n  'y':\n  - 1\n  - 2\n"],
  ['transform.Remarshal "json" "a: [1]"', '{\n   "a": [\n      1\n   ]\n}\n'],
  ['transform.Remarshal "xml" (dict "a" (dict "b" 1))', "<root>\n\t<a>\n\t\t<b>1</b>\n\t</a>\n</root>"],
  ['slice (transform.CanHighlight "go") (transform.CanHighlight "nope")', "[true false]"],
  [
    'highlight "a < b" "text" "noClasses=false"',
    '<div class="highlight"><pre tabindex="0" class="chroma"><code class="language-text" data-lang="text"><span class="line"><span class="cl">a &lt; b</span></span></code></pre></div>',
  ],
  [
    'highlight "a" (dict "type" "text" "noClasses" false "hl_inline" true)',
    '<code class="code-inline language-text">a</code>',
  ],
  [
    'transform.ToMath "x" (dict "displayMode" true)',
    '<span class="katex"><math xmlns="http://www.w3.org/1998/Math/MathML" display="block"><semantics><mrow><mi>x</mi></mrow><annotation encoding="application/x-tex">x</annotation></semantics></math></span>',
  ],
  [
    "transform.HTMLToMarkdown \"<h1>a</h1><p>b <em>c</em> <a href='/u'>d</a></p><ul><li>x<ol><li>y</li></ol></li></ul><pre><code class='language-go'>a\\n\\n\\n b</code></pre>\"",
    "# a\n\nb *c* [d](/u)\n\n- x\n  \n  1. y\n\n```go\na\n\n\n b\n```",
  ],
  [
    'transform.HTMLToMarkdown "<blockquote><p>a</p><p><code>b</code></p></blockquote><table><tr><th>a</th></tr><tr><td>bb</td></tr></table>"',
    "> a\n> \n> `b`\n\n| a  |\n|----|\n| bb |",
  ],
  [
    'transform.PortableText (unmarshal (dict "format" "json") `[{"_type": "block", "style": "h2", "children": [{"_type": "span", "text": "a", "marks": ["strong"]}]}, {"_type": "code", "code": "z", "language": "go"}]`)',
    "## **a**\n```go\nz\n```\n",
  ],
])("%s", async (expression, expected) => expect(await render(`{{ print (${expression}) }}`)).toBe(expected));

test.each([
  ['unmarshal "{"', "test.html:1:4: unmarshal: line 1 of the json text"],
  ['unmarshal "abc"', "cannot tell the format"],
])("%s fails", (expression, message) => expect(render(`{{ ${expression} }}`)).rejects.toThrow(message));
