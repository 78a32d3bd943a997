import fc from "fast-check";
import { expect, test } from "vitest";
import { stripHtml } from "../../src/content/strip-html.ts";

test.each([
  ["<p>a</p>\n<p>b</p>\n", "a\nb\n"],
  ["<h2>a</h2><p>b</p>", "a b\n"],
  ["<table><tr><td>a</td><td>b</td></tr></table>", "a b"],
  ["<ul>\n<li>a</li>\n<li>b</li>\n</ul>\n", " a b "],
  ["x<br/>y<br>z<P>a</P>  b", "x\ny\nz a\nb"],
  ["<script>x</script>y<style>z</style><title>t<b></title>", "yt"],
  ['a<!-- c -->b <3 <!DOCTYPE html> <a href=x>y</a> <a b="c>d">e', "ab <3 y e"],
  ["&amp; &lt; &nbsp; &x <i>", "&amp; &lt; &nbsp; &x "],
  ["a > b\n\nc", "a > b\n\nc"],
  ['a<b c="d>e', "a"],
  ["a<script>x", "a"],
])("strips %j as Hugo does", (html, text) => {
  expect(stripHtml(html)).toBe(text);
});

test("keeps every word of well-formed text, and nothing of its tags", () => {
  const word = fc.stringMatching(/^[a-z&;]{1,6}$/);
  const tag = fc.constantFrom("p", "div", "li", "h2");
  const value = fc.stringMatching(/^[a-z<>' =]{0,8}$/);
  const property = fc.property(fc.array(fc.tuple(tag, value, word)), (elements) => {
    const html = elements.map(([name, title, text]) => `<${name} title="${title}">${text}</${name}>`).join("");
    expect(stripHtml(html).match(/\S+/g) ?? []).toEqual(elements.map(([, , text]) => text));
  });
  fc.assert(property, { seed: 1 });
});
