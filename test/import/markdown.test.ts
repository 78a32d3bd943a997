import fc from "fast-check";
import { DomUtils, parseDocument } from "htmlparser2";
import { describe, expect, test } from "vitest";
import { scanShortcodes } from "../../src/content/shortcode-scanner.ts";
import { escapeHtml } from "../../src/go/text/html-escape.ts";
import { htmlToMarkdown } from "../../src/import/markdown.ts";
import { render } from "../markup/support.ts";

const convert = (html) => htmlToMarkdown(html, "https://example.org/2024/post/");
const textOf = (html) => DomUtils.textContent(parseDocument(html));

/** Converts, then renders as a site would: shortcodes first, of which only `param` may be left. */
function roundTrip(html, unsafe = true) {
  const { markdown, params } = convert(html);
  expect(markdown.replace(/\{\{([<%])\/\*.*?\*\/[>%]\}\}/gs, "")).not.toContain("<!--more-->");
  const parts = scanShortcodes({ text: markdown, file: "post.md" }).map((token) => {
    if (token.kind === "text") return token.text;
    expect(token.name).toBe("param");
    return params[token.params[0]];
  });
  return render(parts.join(""), { goldmark: { renderer: { unsafe } } });
}

describe("text stays text", () => {
  const pieces = [
    ...["{{<", ">}}", "{{%", "%}}", "/*", "*/", "{", "}", "{#id}", "<!--more-->", "<b>", "&amp;", "[^1]", "![a](b)"],
    ...["*", "_", "`", "```", "~~", "#", "-", "--", "...", "<<", ">>", ":", "|", "\\", "1.", "+", "=", " ", "word"],
  ];
  const words = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 8 })
    .map((list) => list.join("").replace(/ +/g, " ").trim())
    .filter(Boolean);
  const settings = { seed: 6, numRuns: 100, examples: [["\\{#id}"]] };

  test.each([
    "<p>TEXT</p>",
    "<h2>TEXT</h2>",
    "<li>TEXT</li>",
    "<p><em>TEXT</em></p>",
    "<code>TEXT</code>",
    "<pre>TEXT</pre>",
  ])("in %s", async (shape) => {
    const property = fc.asyncProperty(words, async (text) => {
      const html = await roundTrip(shape.replace("TEXT", () => escapeHtml(text)));
      expect(textOf(html).trim()).toBe(text);
    });
    await fc.assert(property, settings);
  });

  test("a line that starts with a colon makes no definition list", async () => {
    expect(await roundTrip("<p>Term</p><p>: not a definition</p>")).toBe("<p>Term</p>\n<p>: not a definition</p>\n");
  });

  test("a whole shortcode in code gets Hugo's own escape", () => {
    expect(convert("<code>{{&lt; figure &gt;}}</code>").markdown).toBe("`{{</* figure */>}}`\n");
  });
});

test("a highlighted block becomes a fence with its language and indentation", () => {
  const lines = `<span class="line"><span class="k">if</span> x {\n</span><span class="line">\ty()\n\n</span>}`;
  const { markdown } = convert(`<div class="highlight"><pre><code class="language-go">${lines}</code></pre></div>`);
  expect(markdown).toBe("```go\nif x {\n\ty()\n\n}\n```\n");
});

test("relative URLs start from the post, and a linked heading keeps its id", () => {
  const { markdown } = convert(
    `<a href="#end">a</a> <a href="../b--c/">b</a> <img src="/c.png" alt="c"><h2 id="end">Last</h2>`,
  );
  expect(markdown).toBe(
    "[a](#end) [b](https://example.org/2024/b--c/) ![c](https://example.org/c.png)\n\n## Last {#end}\n",
  );
});

test("footnotes become footnotes", () => {
  const note = `<li id="fn:a"><p>Below.<a href="#fnref:a">↩</a></p></li>`;
  const html = `<p>Above<sup id="fnref:a"><a href="#fn:a">1</a></sup></p><div class="footnotes"><hr><ol>${note}</ol></div>`;
  expect(convert(html).markdown).toBe("Above[^1]\n\n[^1]: Below.\n");
});

test("a plain table becomes Markdown", () => {
  const { markdown, raw } = convert("<table><tr><th>A</th></tr><tr><td>1|2</td></tr></table>");
  expect(markdown).toBe("| A |\n| - |\n| 1\\|2 |\n");
  expect(raw.size).toBe(0);
});

describe("what Markdown cannot express", () => {
  test.each([
    ["sub", "<p>H<sub>2</sub>O</p>", "H<sub>2</sub>O", "2"],
    ["video", `<video><source src="a.mp4"></video>`, `<source src="https://example.org/2024/post/a.mp4">`, "a.mp4"],
    [
      "iframe",
      `<p><iframe src="https://example.net/v"></iframe> *a*</p>`,
      `<iframe src="https://example.net/v">`,
      "*a*",
    ],
    ["details", "<details><summary>More</summary><b>Hidden</b></details>", "<summary>", "<strong>Hidden</strong>"],
    ["table", `<table><tr><td colspan="2">Wide</td></tr></table>`, `<td colspan="2">`, "Wide"],
  ])("<%s> stays HTML, and its content shows where raw HTML is off", async (tag, html, kept, content) => {
    expect(convert(html).raw).toContain(tag);
    expect(await roundTrip(html)).toContain(kept);
    expect(await roundTrip(html, false)).toContain(content);
  });

  test("what could run code is named, and cannot run", async () => {
    const html = `<script>one()\n\n--><b></script><a href=" javascript:two()">Link</a><video src="a.mp4" onplay="three()"></video>`;
    expect([...convert(html).disabled].sort()).toEqual([`a href="javascript:…"`, "script"]);
    const page = await roundTrip(html);
    expect(page).toContain("one()");
    expect(page.replace(/<!--.*?-->/gs, "")).not.toMatch(/script|one|two|three|<b>/);
  });
});

test.each([
  ["<ul><li><br><p>a</p></li></ul>", "- a"],
  ["<div><b>a<br></b></div><div><b><br></b></div><div>b</div>", "**a**\n\nb"],
  ["<ul><li>a</li><br><li>b</li></ul>", "- a\n- b"],
  ["<b>a<br></b>b", "**a**\\\nb"],
  ["<b>a:</b><b>b</b><i></i>", "**a:b**"],
  ["<b><i>a</i></b><b><i>b</i></b>", "**_ab_**"],
  ["<i>a <em>b</em></i>", "*a b*"],
])("a rich-text editor's %s leaves no stray mark", (html, markdown) => {
  expect(convert(html).markdown.trim()).toBe(markdown);
});
