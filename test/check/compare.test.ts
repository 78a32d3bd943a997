import sharp from "sharp";
import { expect, test } from "vitest";
import { Comparison } from "../../src/cli/check/compare.ts";
import { writeSite } from "../support/folders.ts";

const difference = (file, ours, hugos, isGenerated = false) =>
  new Comparison(writeSite({ [file]: hugos })).compare(file, ours, isGenerated)?.message;
const script = (code) => `<script>${code}</script>`;
const drawing = (shape) => `<svg>${shape}</svg>`;
const alternates = (...languages) =>
  `<url>${languages.map((language) => `<xhtml:link hreflang="${language}" href="/${language}/" />`).join("\n")}</url>`;
const SOURCE = script('function start(options) {\n  var limit = 20;\n  if (options) { run("tea", limit, true); }\n}');

// Each row has Deckle's text, a spelling of it that Hugo might write, and a near miss that a reader could tell.
test.each([
  ["spacing in a script", "a.html", script("f( 1,\n 2 ) // a"), script("f(1, 2);"), script("f(2, 1);")],
  ["spacing in a script that does not parse", "a.html", script("f( 1"), script("f(1"), script("f(2")],
  [
    "a minified script's text",
    "a.html",
    SOURCE,
    script('function start(e){var t=20;e&&run("tea",t,!0)}'),
    script('function start(e){var t=20;e&&run("cake",t,!0)}'),
  ],
  [
    "a minified script's numbers",
    "a.html",
    SOURCE,
    script('function start(e){e&&run("tea",20,!0)}'),
    script('function start(e){e&&run("tea",30,!0)}'),
  ],
  [
    "a minified script's flags",
    "a.html",
    SOURCE,
    script('function start(e){e&&run("tea",20,!0)}'),
    script('function start(e){e&&run("tea",20,!1)}'),
  ],
  [
    "a handler",
    "a.html",
    `<a onclick="go('a'); return false;">`,
    `<a onclick='return go("a"),!1'>`,
    `<a onclick='return go("b"),!1'>`,
  ],
  [
    "a style",
    "a.html",
    "<style>a { color: #FF0000; top: 0px }</style>",
    "<style>a{color:red;top:0}</style>",
    "<style>a{color:red;top:1px}</style>",
  ],
  ["a style attribute", "a.html", '<p style="margin: 0.50em;">', "<p style=margin:.5em>", "<p style=margin:5em>"],
  ["attributes", "a.html", '<input class="" disabled="disabled">', "<input disabled>", "<input>"],
  [
    "JSON in a script",
    "a.html",
    '<script type="application/ld+json">{ "a": 1, "b": "\\u003c" }</script>',
    '<script type=application/ld+json>{"b":"<","a":1}</script>',
    '<script type=application/ld+json>{"b":"<","a":"1"}</script>',
  ],
  [
    "a path",
    "a.html",
    drawing('<path d="M 1,1 L 5,1 A 1 1 0 0 0 5.5 1.5 Z"/>'),
    drawing('<path d="M1 1h4a1 1 0 00.5.5z"></path>'),
    drawing('<path d="M1 1v4a1 1 0 00.5.5z"/>'),
  ],
  [
    "a drawing",
    "a.svg",
    '<svg version="1.1"><rect x="0px" width="1.50" fill="#FFFFFF"></rect></svg>',
    '<svg><rect width="1.5" fill="#fff"/></svg>',
    '<svg><rect width="1.5" fill="#eee"/></svg>',
  ],
  [
    "spacing in a feed",
    "a.xml",
    "<a>&lt;pre>b  c&lt;/pre></a>",
    "<a><![CDATA[<pre>b c</pre>]]></a>",
    "<a><![CDATA[<pre>bc</pre>]]></a>",
  ],
  ["spacing in code", "a.html", "<pre><span>b</span>  c</pre>", "<pre>b  c</pre>", "<pre>b c</pre>"],
  ["the order of translations", "sitemap.xml", alternates("de", "en"), alternates("en", "de"), alternates("en", "fr")],
])("%s", (_, file, ours, same, other) => {
  expect(difference(file, ours, same)).toBeUndefined();
  expect(difference(file, ours, other)).toMatch(/^Hugo has .* where Deckle has /s);
});

test("a generated or inline image is known by its size, and any other image by its bytes", async () => {
  const image = (width, compressionLevel) =>
    sharp({ create: { width, height: 8, channels: 3, background: "#000" } })
      .png({ compressionLevel })
      .toBuffer();
  const [ours, same, wider] = await Promise.all([image(8, 9), image(8, 0), image(9, 0)]);
  expect(difference("icon.png", ours, same, true)).toBeUndefined();
  expect(difference("icon.png", ours, wider, true)).toBe("Deckle serves other bytes");
  expect(difference("photo.png", ours, same)).toBe("Deckle serves other bytes");
  const inline = (bytes) => `<img src="data:image/png;base64,${bytes.toString("base64")}">`;
  expect(difference("a.html", inline(ours), inline(same))).toBeUndefined();
  expect(difference("a.html", inline(ours), inline(wider))).toContain("9x8");
});

test("one processed image stands for all that Hugo made of its source", () => {
  const names = ["a_hu_0123456789abcdef.png", "a_hu_fedcba9876543210.png", "b_hu_0123456789abcdef.png"];
  const comparison = new Comparison(writeSite(Object.fromEntries(names.map((name) => [name, ""]))));
  expect(comparison.compare("a_hu_1111111111111111.png", "")).toBeUndefined();
  expect(comparison.missing().map(({ position }) => position.file)).toEqual([names[2]]);
});

test("the time of a build is no difference, and any other time is", () => {
  const page = (ms) => `<link href="a.css?${Math.floor(ms / 1000)}"><time>${new Date(ms).toISOString()}</time>`;
  expect(difference("a.html", page(Date.now()), page(Date.now() - 60_000))).toBeUndefined();
  expect(difference("a.html", page(1.6e12), page(1.6e12 - 60_000))).toContain("1599999940");
});
