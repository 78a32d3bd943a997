import fc from "fast-check";
import { parseFragment } from "parse5";
import { expect, test } from "vitest";
import { scanShortcodes } from "../../src/content/shortcode-scanner.ts";
import { splitFrontMatter } from "../../src/data/front-matter.ts";
import { WritableSite } from "../../src/write/site.ts";
import { escapeText, unescapeText } from "../../src/write/text.ts";
import { blog, post } from "../support/blog.ts";
import { ORIGIN, writableSite } from "./site.ts";

/** A site that lets through all that it can. */
const trusting = (files = {}) =>
  blog({
    "hugo.toml": `baseURL = "${ORIGIN}/"
security.enableInlineShortcodes = true
[markup.goldmark]
renderer.unsafe = true
extensions.passthrough = { enable = true, delimiters = { block = [["$$", "$$"]] } }`,
    "layouts/_shortcodes/x.html": "CALLED",
    "layouts/page.html": "{{ .Content }}{{ with .Params.summary }}{{ $.Summary }}{{ end }}",
    ...files,
  });

const nodesIn = (node) => [node, ...(node.childNodes ?? []).flatMap(nodesIn)];
const shownBy = (html: string) =>
  nodesIn(parseFragment(html))
    .map(({ value = "" }) => value)
    .join("")
    .trim();
const isActive = ({ tagName, attrs = [] }) =>
  /^(script|iframe|svg)$/.test(tagName) ||
  attrs.some(({ name, value }) => /^on/.test(name) || /^javascript:/i.test(value));
const activeIn = (html: string) =>
  nodesIn(parseFragment(html))
    .filter(isActive)
    .map(({ tagName }) => tagName);

test.each([
  ["{{< x >}} and {{% x %}}"],
  ["half {{< of a call"],
  ["{{<script>}}"],
  ["<script>alert(1)</script>"],
  ["a <svg onload=alert(1)> & b < c"],
  ["$$<script>alert(1)</script>$$"],
  ["`<script>` and `{{< x >}}`", "<script> and {{< x >}}"],
  ["- a\n\n  ```\n  <script>\n  ```", "a\n<script>"],
  ["See <https://a.example/b>", "See https://a.example/b"],
  ["A note[^1]\n\n[^1]: Source: me", "A note1\n\n\n\n\nSource: me\u00a0↩︎"],
])("%j stays text, comes back as it was sent, and is still text after an edit", async (text, shown = text) => {
  const site = await writableSite(trusting());
  const url = await site.app.post({ content: [text] });
  expect(shownBy(await site.text(url))).toBe(shown);
  expect((await site.app.source(url)).content).toEqual([text]);
  await site.app.update(url, { replace: { content: [`${text}\n\n${text.replaceAll("`", "")}`] } });
  const html = await site.text(url);
  expect([activeIn(html), html.includes("CALLED"), html.length > text.length * 2]).toEqual([[], false, true]);
});

test("no mixture of marks makes a call or a tag, even when written over another", async () => {
  const site = await WritableSite.open((await writableSite(trusting())).publisher);
  const render = site.plainMarkdown();
  const marks = [
    "`",
    "``",
    "\n```\n",
    "\n",
    "\n\n",
    "    ",
    "- ",
    "> ",
    "\\",
    "$$",
    "[a](",
    ")",
    "![",
    "]",
    "|",
    " ",
    "<",
    ">",
  ];
  const risky = [
    "<script>",
    "</script>",
    "<svg onload=a>",
    "<https://a/onload=a>",
    "<!--more-->",
    "<!--",
    "&lt;",
    "http://a.b/",
  ];
  const calls = ["{{<", "{{%", ">}}", "%}}", "/*", "*/", "{", "x", '<img src="/a" alt="`">', "javascript:"];
  const texts = fc.array(fc.constantFrom(...marks, ...risky, ...calls), { size: "medium" }).map((all) => all.join(""));
  let checked = 0;
  const property = fc.asyncProperty(texts, texts, async (first, second) => {
    const old = await escapeText(first, "", render).catch(() => "");
    const text = await escapeText(second + unescapeText(old), old, render).catch(() => "");
    const tokens = scanShortcodes({ text, file: "", firstLine: 1 });
    expect(tokens.filter(({ kind }) => kind !== "text")).toEqual([]);
    const parsed = tokens.map(({ text }) => text).join("");
    expect(activeIn(await render(parsed.replace("<!--more-->", "\n\nmore\n\n")))).toEqual([]);
    checked += Number(text !== "");
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 300) });
  expect(checked).toBeGreaterThan(250);
});

test("a post from git keeps its own calls and tags through an edit, and gains no others", async () => {
  const body = `{{< x >}} is written \`{{</* x */>}}\`.\n\n<div class="a">\n\n<script>own()</script>\n\n{{< y.inline >}}{{ 1 }}{{< /y.inline >}}\n\n$$a<b<c$$`;
  const site = await writableSite(trusting({ "content/posts/own.md": post("Own", "", body) }));
  const [content] = (await site.app.source("/posts/own/")).content;
  await site.app.update("/posts/own/", { replace: { content: [`${content}\n\nMore.`] } });
  expect(await site.added()).toEqual({ "content/posts/own.md": post("Own", "", `${body}\n\nMore.`) });
  const changed = content
    .replace("own()", "other()")
    .replace("{{ 1 }}", "{{ add 20 22 }}")
    .replace('"a">', '"a">\n`<svg>`');
  await site.app.update("/posts/own/", { replace: { content: [changed] } });
  const html = await site.text("/posts/own/");
  expect([activeIn(html), /other\(\)/.test(html), /42/.test(html)]).toEqual([[], true, false]);
});

test("HTML content, alt text and a summary add no script, and a link to one is refused", async () => {
  const site = await writableSite(trusting());
  const script = "<script>a</script>";
  const html = `<p onclick=a>1<sup>st</sup> {{&lt; x >}} $$&lt;svg>$$ <a href="javascript:a">b</a></p>${script}<iframe src="https://a.example/" title=c></iframe>`;
  const photo = [{ value: "https://a.example/a.jpg", alt: `$$${script}$$ {{< x >}}` }];
  const url = await site.app.post({ content: [{ html }], photo, summary: [`${script} [a](javascript:a)`] });
  expect(activeIn(await site.text(url))).toEqual([]);
  expect(shownBy(await site.text(url))).toContain("1st {{< x >}} \n$$<svg>$$ b");
  expect((await site.app.source(url)).photo).toEqual(photo);
  for (const link of ["[a](javascript:a)", "[a](JAVA&#115;cript&colon;a)", "[a]\n\n[a]: data:text/html,a"]) {
    const response = await site.app.send(new URLSearchParams({ content: link }));
    expect((await response.json()).error_description).toContain("a link may not run a script");
  }
});

test.each([
  ["YAML", "---\ndate: 2024-01-01\n---\n"],
  ["TOML", "+++\ndate = 2024-01-01\n+++\n"],
  ["JSON", '{"date": "2024-01-01"}\n'],
])("in %s, no title, tag, property or body adds a field", async (_, model) => {
  const site = await writableSite({ "hugo.toml": "", "content/posts/a.md": model });
  const name = 'a"\n---\n+++\nurl: /x\nurl = "/x", "url": "\\';
  const properties = { name: [name], category: [name], layout: ["x"], aliases: [{ "a\nb": null }] };
  await site.app.post(properties);
  await site.app.update("/posts/a/", { replace: properties });
  await site.app.post({ content: ["---\nurl: /x\n---\n"], "mp-channel": ["pages"] });
  const fields = Object.entries(await site.added()).map(([path, text]) => splitFrontMatter(text, path).data);
  const own = ["date", "micropub", "tags", "title"];
  expect(fields.map((data) => [...data.keys()].sort())).toEqual([[], own, own]);
  expect(fields[1].get("title")).toBe(name.replaceAll("\n", " "));
  expect(await site.status("/x")).toBe(404);
  await expect(site.app.post({ content: ["a"], category: ["../../a"] })).rejects.toThrow("Take out its dots");
});
