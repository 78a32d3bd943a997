import { expect, test } from "vitest";
import { Markdown, stripIncludeMarkers, wrapIncluded } from "../../src/markup/markdown/index.ts";
import { tableOfContents } from "../../src/markup/table-of-contents.ts";
import { markupConfig, render, settle } from "./support.ts";

/** Renders with a hook for one kind, and gives what it was called with. */
async function calls(kind, source, markup = {}) {
  const seen = [];
  const html = await render(source, markup, { hooks: { [kind]: () => (data) => `[${seen.push(data)}]` } });
  return { seen, html };
}

test("a link hook gets the destination as written, and the place in the source", async () => {
  const source = '> - a\n>   b [*c* &amp; d](e\\_f "g") www.h.org\n';
  const { seen } = await calls("link", source);
  expect(seen).toMatchObject([
    { destination: "e\\_f", title: "g", text: "<em>c</em> &amp; d", plainText: "c & d", offset: source.indexOf("[") },
    { destination: "https://www.h.org", text: "www.h.org", offset: source.indexOf("www") },
  ]);
});

test("an image on its own is a block, and takes its paragraph's attributes", async () => {
  const parser = { attribute: { block: true }, wrapStandAloneImageWithinParagraph: false };
  const { seen, html } = await calls("image", "![a](b)\n{Width=3 onload=c}\n\nd ![e](f)", { goldmark: { parser } });
  expect(html).toBe("[1]<p>d [2]</p>\n");
  expect(seen.map(({ isBlock, ordinal, attributes }) => [isBlock, ordinal, [...attributes]])).toEqual([
    [true, 0, [["width", 3]]],
    [false, 1, []],
  ]);
});

test("a heading hook gets the anchor, also among the attributes", async () => {
  const { seen } = await calls("heading", "## It's *a*");
  expect(seen).toMatchObject([{ level: 2, anchor: "its-a", text: "It&rsquo;s <em>a</em>", plainText: "It’s a" }]);
  expect(seen[0].attributes.get("id")).toBe("its-a");
});

test("a code block hook gets options apart from attributes", async () => {
  const { seen } = await calls("codeblock", '```go{.a lineNos=true hl_lines=[2,"4-5"]}\nb\n\n```');
  expect(seen).toMatchObject([{ type: "go", inner: "b", attributes: new Map([["class", "a"]]) }]);
  expect(Object.fromEntries(seen[0].options)).toEqual({
    lineNos: true,
    hl_lines: [
      [1, 1],
      [3, 4],
    ],
  });
});

test("hooks are found by variant, and the rest is written as usual", async () => {
  const hooks = { codeblock: (language) => (language === "chart" ? () => "CHART" : undefined) };
  expect(await render("```chart\n```\n```\na\n```", {}, { hooks })).toBe(
    'CHART<pre tabindex="0"><code>a\n</code></pre>',
  );
});

test("an alert's first line becomes its type, sign and title", async () => {
  const { seen } = await calls("blockquote", "> [!TIP]+ A *b*\n> c\n\n> [!NOTE]\n>\n> d\n\n> e");
  expect(seen).toMatchObject([
    { type: "alert", alertType: "tip", alertSign: "+", alertTitle: "A <em>b</em>", text: "<p>c</p>" },
    { type: "alert", alertType: "note", alertTitle: "", text: "<p>d</p>" },
    { type: "regular", text: "<p>e</p>\n", ordinal: 2 },
  ]);
});

test("a passthrough hook gets what stands between the delimiters", async () => {
  const passthrough = { enable: true, delimiters: { inline: [["$", "$"]], block: [["$$", "$$"]] } };
  const { seen, html } = await calls("passthrough", "a $b$\n\n$$c$$", { goldmark: { extensions: { passthrough } } });
  expect(html).toBe("<p>a [1]</p>\n[2]");
  expect(seen).toMatchObject([
    { type: "inline", inner: "b" },
    { type: "block", inner: "c", ordinal: 1 },
  ]);
});

test("a table hook gets rendered cells", async () => {
  const { seen } = await calls("table", "a|b\n-|-:\n*c*|d");
  expect(seen[0].body).toEqual([
    [
      { text: "<em>c</em>", alignment: "" },
      { text: "d", alignment: "right" },
    ],
  ]);
});

test("hooks know which page included text came from", async () => {
  const included = wrapIncluded(`[b](b)\n\n${wrapIncluded("[c](c)", "/inner")}\n[d](d)`, "/é");
  const { seen } = await calls("link", `[a](a)\n\n${included}\n[e](e)`);
  expect(seen.map((link) => link.innerPage)).toEqual([undefined, "/é", "/inner", "/é", undefined]);
});

test.for([
  "@",
  "```\n@```",
  "<div>\n@</div>",
  "`a @`",
  "# @",
  "- a\n\n      @",
  "![@](b)",
  '[a](b "@")',
  "[a](@)",
  "```@\n```",
  "a|b\n-|-\n@",
  "[a]: @\n\n[a]",
])("markers do not reach the output of %j", async (frame) => {
  const html = await render(frame.replace("@", wrapIncluded("x", "/b")), { goldmark: { renderer: { unsafe: true } } });
  expect(html).not.toMatch(/[\ufdd0\ufdd1]|2f62/);
});

test("markers can be stripped from text that is not rendered", () => {
  expect(stripIncludeMarkers(wrapIncluded("a", "/b"))).toBe("a\n");
});

test("headings are known without rendering, and skipped levels are filled", async () => {
  const markdown = new Markdown(markupConfig());
  const { headings, identifiers } = await settle((needs) => markdown.parse("### [Z](u) *b*\n## A", needs));
  expect(identifiers).toEqual(["a", "z-b"]);
  expect(tableOfContents(headings, 2, 3, true)).toBe(`<nav id="TableOfContents">
  <ol>
    <li>
      <ol>
        <li><a href="#z-b">Z <em>b</em></a></li>
      </ol>
    </li>
    <li><a href="#a">A</a></li>
  </ol>
</nav>`);
});
