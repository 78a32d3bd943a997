import { describe, expect, test } from "vitest";
import { render } from "./support.ts";

/** A row is a name, the Markdown, what Hugo 0.169 writes for it, and the markup settings. */
async function matches([, source, html, markup]) {
  expect(await render(source, markup)).toBe(html);
}

describe("blocks", () => {
  test.for([
    [
      "a lazy line goes on with a quoted paragraph",
      "> a\nb\n\n> # c\nd\n",
      '<blockquote>\n<p>a\nb</p>\n</blockquote>\n<blockquote>\n<h1 id="c">c</h1>\n</blockquote>\n<p>d</p>\n',
    ],
    [
      "an empty nested item takes no lazy line",
      "- -\nb\n",
      "<ul>\n<li>\n<ul>\n<li></li>\n</ul>\n</li>\n</ul>\n<p>b</p>\n",
    ],
    [
      "tight and loose lists",
      "- a\n  - b\n\n3. c\n\n4. d\n",
      '<ul>\n<li>a\n<ul>\n<li>b</li>\n</ul>\n</li>\n</ul>\n<ol start="3">\n<li>\n<p>c</p>\n</li>\n<li>\n<p>d</p>\n</li>\n</ol>\n',
    ],
    [
      "tabs stay in fenced code inside a list",
      "- a\n  ```\n  \tb\n  ```\n",
      '<ul>\n<li>a\n<pre tabindex="0"><code>\tb\n</code></pre></li>\n</ul>\n',
    ],
    ["a list marker behind a tab is text", "- a\n  \t- b\n", "<ul>\n<li>a\n- b</li>\n</ul>\n"],
    [
      "task lists",
      "- [x] a\n- [ ] b\n",
      '<ul>\n<li><input checked="" disabled="" type="checkbox"> a</li>\n<li><input disabled="" type="checkbox"> b</li>\n</ul>\n',
    ],
    [
      "a table below text, with a short row and an escaped bar",
      "text\na | b\n:-|-:\n`c\\|d`\n",
      '<p>text</p>\n<table>\n\t<thead>\n\t\t\t<tr>\n\t\t\t\t\t<th style="text-align: left">a</th>\n\t\t\t\t\t<th style="text-align: right">b</th>\n\t\t\t</tr>\n\t</thead>\n\t<tbody>\n\t\t\t<tr>\n\t\t\t\t\t<td style="text-align: left"><code>c|d</code></td>\n\t\t\t\t\t<td></td>\n\t\t\t</tr>\n\t</tbody>\n</table>\n',
    ],
    [
      "definition lists",
      "a\nb\n: c\n: d\n\ne\n\n: f\n",
      "<dl>\n<dt>a</dt>\n<dt>b</dt>\n<dd>c</dd>\n<dd>d</dd>\n<dt>e</dt>\n<dd>\n<p>f</p>\n</dd>\n</dl>\n",
    ],
    [
      "footnotes in the order of their references",
      "a[^y] b[^x] c[^y] d[^none]\n\n[^x]: one\n[^y]: two\n\n    more\n[^unused]: three\n",
      '<p>a<sup id="fnref:1"><a href="#fn:1" class="footnote-ref" role="doc-noteref">1</a></sup> b<sup id="fnref:2"><a href="#fn:2" class="footnote-ref" role="doc-noteref">2</a></sup> c<sup id="fnref1:1"><a href="#fn:1" class="footnote-ref" role="doc-noteref">1</a></sup> d[^none]</p>\n<div class="footnotes" role="doc-endnotes">\n<hr>\n<ol>\n<li id="fn:1">\n<p>two</p>\n<p>more&#160;<a href="#fnref:1" class="footnote-backref" role="doc-backlink">&#x21a9;&#xfe0e;</a>&#160;<a href="#fnref1:1" class="footnote-backref" role="doc-backlink">&#x21a9;&#xfe0e;</a></p>\n</li>\n<li id="fn:2">\n<p>one&#160;<a href="#fnref:2" class="footnote-backref" role="doc-backlink">&#x21a9;&#xfe0e;</a></p>\n</li>\n</ol>\n</div>\n',
    ],
    [
      "raw HTML is left out",
      "<div>\na\n</div>\n\n<!-- b -->\n\n<script>\nc\n</script>\n\nd <i>e</i>\n",
      "<!-- raw HTML omitted -->\n<!-- raw HTML omitted -->\n<!-- raw HTML omitted -->\n<p>d <!-- raw HTML omitted -->e<!-- raw HTML omitted --></p>\n",
    ],
    [
      "raw HTML with unsafe",
      "<div>\n*a*\n</div>\n\n*b* <i>c</i>\n",
      "<div>\n*a*\n</div>\n<p><em>b</em> <i>c</i></p>\n",
      { goldmark: { renderer: { unsafe: true } } },
    ],
    ["Windows line endings", "a\r\nb\r\n\r\n    c\r\n", "<p>a\nb</p>\n<pre><code>c\r\n</code></pre>\n"],
  ])("%s", matches);
});

describe("inline text", () => {
  test.for([
    [
      "quotes, dashes and ellipses",
      "\"a\" 'b' it's the '90s, the Smiths' house -- 5\" --- <<c>>...\n",
      "<p>&ldquo;a&rdquo; &lsquo;b&rsquo; it&rsquo;s the &rsquo;90s, the Smiths&rsquo; house &ndash; 5&quot; &mdash; &laquo;c&raquo;&hellip;</p>\n",
    ],
    [
      "quotes of the site's choosing",
      '"a"\n',
      "<p>„a“</p>\n",
      { goldmark: { extensions: { typographer: { leftDoubleQuote: "„", rightDoubleQuote: "“" } } } },
    ],
    [
      "no typographer",
      '"a" -- b\n',
      "<p>&quot;a&quot; -- b</p>\n",
      { goldmark: { extensions: { typographer: { disable: true } } } },
    ],
    [
      "bare addresses",
      "(http://a.org/b_(c)), www.a.org/b. me@a.org xhttp://a.org [www.a.org](/b)\n",
      '<p>(<a href="http://a.org/b_(c))">http://a.org/b_(c))</a>, <a href="https://www.a.org/b">www.a.org/b</a>. <a href="mailto:me@a.org">me@a.org</a> xhttp://a.org <a href="/b">www.a.org</a></p>\n',
    ],
    [
      "linkifyProtocol",
      "www.a.org\n",
      '<p><a href="http://www.a.org">www.a.org</a></p>\n',
      { goldmark: { extensions: { linkifyProtocol: "http" } } },
    ],
    [
      "dangerous URLs",
      "[a](JavaScript:b) [a](&#106;avascript:b) <vbscript:b> ![a](data:text/html;b) ![a](data:image/png;b)\n",
      '<p><a href="">a</a> <a href="">a</a> <a href="">vbscript:b</a> <img src="" alt="a"> <img src="data:image/png;b" alt="a"></p>\n',
    ],
    [
      "entities",
      "&eacute; &amp; &#65; &nope; &constructor; \\&amp;\n",
      "<p>é &amp; A &amp;nope; &amp;constructor; &amp;amp;</p>\n",
    ],
    [
      "emphasis beside Chinese punctuation",
      "**中文。**后 **中文**。\n",
      "<p>**中文。**后 <strong>中文</strong>。</p>\n",
    ],
    ["strikethrough", "~~a~~ ~b~ c ~~~d~~~\n", "<p><del>a</del> <del>b</del> c ~~~d~~~</p>\n"],
    [
      "extras",
      "~~a~~ ++b++ ==c== H~2~O x^-1^\n",
      "<p><del>a</del> <ins>b</ins> <mark>c</mark> H<sub>2</sub>O x<sup>-1</sup></p>\n",
      {
        goldmark: {
          extensions: {
            strikethrough: false,
            extras: {
              delete: { enable: true },
              insert: { enable: true },
              mark: { enable: true },
              subscript: { enable: true },
              superscript: { enable: true },
            },
          },
        },
      },
    ],
    [
      "hardWraps and xhtml",
      "a\nb ![c](d)\n\n***\n",
      '<p>a<br />\nb <img src="d" alt="c" /></p>\n<hr />\n',
      { goldmark: { renderer: { hardWraps: true, xhtml: true } } },
    ],
    [
      "East Asian line breaks and escaped spaces",
      "中\n文\na \\ *b*\n",
      "<p>中文\na <em>b</em></p>\n",
      { goldmark: { extensions: { cjk: { enable: true, eastAsianLineBreaks: true, escapedSpace: true } } } },
    ],
    [
      "the CSS draft's line breaks",
      "a\n中，\n文\n\n한\n한\n",
      "<p>a中，文</p>\n<p>한\n한</p>\n",
      {
        goldmark: {
          extensions: { cjk: { enable: true, eastAsianLineBreaks: true, eastAsianLineBreaksStyle: "css3draft" } },
        },
      },
    ],
    [
      "passthroughs",
      "a \\(b_c*d*\\) e\n$$\nf_g \\\\ *h*\n$$\n",
      "<p>a \\(b_c*d*\\) e\n</p>\n$$\nf_g \\\\ *h*\n$$",
      {
        goldmark: {
          extensions: {
            passthrough: { enable: true, delimiters: { block: [["$$", "$$"]], inline: [["\\(", "\\)"]] } },
          },
        },
      },
    ],
  ])("%s", matches);
});

describe("ids and attributes", () => {
  test.for([
    [
      "repeated and empty ids",
      "# A b\n# A b\n# A b-1\n# !\n# *É* `x_y`\n",
      '<h1 id="a-b">A b</h1>\n<h1 id="a-b-1">A b</h1>\n<h1 id="a-b-1-1">A b-1</h1>\n<h1 id="heading">!</h1>\n<h1 id="é-x_y"><em>É</em> <code>x_y</code></h1>\n',
    ],
    [
      "github-ascii ids",
      "# Çà 中 b\n",
      '<h1 id="ca--b">Çà 中 b</h1>\n',
      { goldmark: { parser: { autoIDType: "github-ascii" } } },
    ],
    [
      "blackfriday ids",
      "# A, b_c!\n",
      '<h1 id="a-b-c">A, b_c!</h1>\n',
      { goldmark: { parser: { autoIDType: "blackfriday" } } },
    ],
    [
      "ids for terms",
      "A b\n: c\n",
      '<dl>\n<dt id="a-b">A b</dt>\n<dd>c</dd>\n</dl>\n',
      { goldmark: { parser: { autoDefinitionTermID: true } } },
    ],
    [
      "heading attributes, without event handlers",
      '## a {#b .c .d onclick="e" f="<g>"}\n',
      '<h2 id="b" class="c d" f="&lt;g&gt;">a</h2>\n',
    ],
    [
      "block attributes",
      'a\n{.b nope=c data-d="e"}\n\n> f\n{#g}\n\n- h\n  {.i}\n{.j}\n\n{.alone}\n',
      '<p class="b" data-d="e">a</p>\n<blockquote id="g"><p>f</p>\n</blockquote>\n<ul class="j">\n<li>h</li>\n</ul>\n',
      { goldmark: { parser: { attribute: { block: true } } } },
    ],
    [
      "an image on its own",
      '![a](b "c")\n{.d}\n\n![e](f) g\n',
      '<img src="b" alt="a" title="c" class="d"><p><img src="f" alt="e"> g</p>\n',
      { goldmark: { parser: { attribute: { block: true }, wrapStandAloneImageWithinParagraph: false } } },
    ],
  ])("%s", matches);
});

describe("fenced code", () => {
  test.for([
    [
      "a language that Chroma does not know",
      '```nope {.a}\n"b" <c>\n```\n',
      '<pre tabindex="0"><code class="language-nope" data-lang="nope">&#34;b&#34; &lt;c&gt;\n</code></pre>',
    ],
    [
      "inline styles",
      "```go\nif x {\n```\n",
      '<div class="highlight"><pre tabindex="0" style="color:#f8f8f2;background-color:#272822;-moz-tab-size:4;-o-tab-size:4;tab-size:4;-webkit-text-size-adjust:none;"><code class="language-go" data-lang="go"><span style="display:flex;"><span><span style="color:#66d9ef">if</span> <span style="color:#a6e22e">x</span> {\n</span></span></code></pre></div>',
    ],
    [
      "classes, marked lines and attributes",
      "```text {.a #b hl_lines=[2] linenos=inline linenostart=9}\nc\nd\n```\n",
      '<div class="code a" id="b"><pre tabindex="0" class="chroma"><code class="language-text" data-lang="text"><span class="line"><span class="ln"> 9</span><span class="cl">c\n</span></span><span class="line hl"><span class="ln">10</span><span class="cl">d\n</span></span></code></pre></div>',
      { highlight: { noClasses: false, wrapperClass: "code" } },
    ],
    [
      "numbers in a table, with anchors",
      '```txt {linenos=table anchorlinenos=true hl_lines="1"}\na\n```\n',
      '<div class="highlight"><div class="chroma">\n<table class="lntable"><tr><td class="lntd">\n<pre tabindex="0" class="chroma"><code><span class="hl"><span class="lnt" id="hl-0-1"><a class="lnlinks" href="#hl-0-1">1</a>\n</span></span></code></pre></td>\n<td class="lntd">\n<pre tabindex="0" class="chroma"><code class="language-txt" data-lang="txt"><span class="line hl"><span class="cl">a\n</span></span></code></pre></td></tr></table>\n</div>\n</div>',
      { highlight: { noClasses: false } },
    ],
    [
      "another style and tab width",
      "```text {style=dracula tabwidth=2}\na\n```\n",
      '<div class="highlight"><pre tabindex="0" style="color:#f8f8f2;background-color:#282a36;-moz-tab-size:2;-o-tab-size:2;tab-size:2;-webkit-text-size-adjust:none;"><code class="language-text" data-lang="text"><span style="display:flex;"><span>a\n</span></span></code></pre></div>',
    ],
    ["hl_inline", "```text {hl_inline=true}\na\n```\n", '<code class="code-inline language-text">a\n</code>'],
    [
      "guessSyntax",
      "```\na\n```\n",
      '<div class="highlight"><pre tabindex="0" class="chroma"><code class="language-fallback" data-lang="fallback"><span class="line"><span class="cl">a\n</span></span></code></pre></div>',
      { highlight: { guessSyntax: true, noClasses: false } },
    ],
    [
      "codeFences off",
      '```go\n"a"\n```\n',
      '<pre><code class="language-go">&quot;a&quot;\n</code></pre>\n',
      { highlight: { codeFences: false } },
    ],
  ])("%s", matches);
});
