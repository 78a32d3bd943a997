import fc from "fast-check";
import { expect, test } from "vitest";
import { absoluteLinks } from "../../src/feeds/absolute-links.ts";
import { wellFormed } from "../../src/render/well-formed.ts";
import { strictText } from "../support/feeds.ts";

const AT = "https://example.org/blog/post/";

test.each([
  ['<a href="../a?x=1&amp;y=2">', '<a href="https://example.org/blog/a?x=1&amp;y=2">'],
  [
    "<A HREF=#note><video poster='/p.jpg' controls>",
    `<A HREF="${AT}#note"><video poster="https://example.org/p.jpg" controls>`,
  ],
  ['<img alt="src=x" src="it&#39;s.jpg"/>', `<img alt="src=x" src="${AT}it%27s.jpg"/>`],
  [
    '<img srcset="a.jpg, w=1,h=2/b.jpg 2x,//cdn.example/c.jpg 3x">',
    `<img srcset="${AT}a.jpg, ${AT}w=1,h=2/b.jpg 2x,https://cdn.example/c.jpg 3x">`,
  ],
])("%s becomes %s", (html, absolute) => {
  expect(absoluteLinks(html, AT)).toBe(absolute);
});

test.each([
  '<code>&lt;a href="/x"&gt; src="/y"</code>',
  '<!-- <a href="/x"> --><script>a.href = "/x"</script>',
  '<a href="mailto:a@example.org"><img src="data:image/gif;base64,AA==" srcset="data:image/gif;base64,AA== 2x">',
])("%s is left alone", (html) => {
  expect(absoluteLinks(html, AT)).toBe(html);
});

test("with canonifyURLs, a leading slash stands for the base URL", () => {
  const link = '<a href="https://example.org/blog/a">';
  expect(absoluteLinks('<a href="/a"><a href="/blog/a">', AT, "/blog/")).toBe(link + link);
});

test("well-formed XML is left as it is", () => {
  const xml = "<a>\t😀&#10;&#x1F600;<b><![CDATA[&#1;]]> and <![CDATA[x]]]]><![CDATA[>]]></b></a>";
  expect(wellFormed(xml)).toBe(xml);
});

test("whatever a post holds, a theme's XML parses and keeps the text", () => {
  const piece = fc.constantFrom(
    "]]>",
    "]",
    ">",
    "<![CDATA[",
    "<p>",
    "&",
    "a",
    "😀",
    "\x00",
    "\x0b",
    "\ud800 ",
    "\uffff",
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const text = pieces.join("");
    const kept = pieces
      .filter((piece) => !["\x00", "\x0b", "\uffff"].includes(piece))
      .join("")
      .replaceAll("\ud800 ", " ");
    const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    expect(strictText(wellFormed(`<a>${escaped}&#1;&#xD800;</a>`))).toBe(kept);
    // A section that ends and another that begins cannot be told from a theme's own.
    if (!/\]\]>.*<!\[CDATA\[/s.test(kept))
      expect(strictText(wellFormed(`<a><b><![CDATA[${text}]]></b></a>`))).toBe(kept);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
