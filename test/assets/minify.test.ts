import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { minifierFor, minifyOutput, resourceMinifier } from "../../src/assets/minify/index.ts";
import { defaults } from "./render.ts";

const TYPES = {
  css: "text/css",
  js: "text/javascript",
  json: "application/ld+json",
  xml: "application/rss+xml",
  svg: "image/svg+xml",
  html: "text/html",
};
const minify = (kind, text) => minifierFor(TYPES[kind], defaults.minify)(text);

test.each([
  [
    "css",
    "/* c */ a > b , a :hover { color : #FFFFFF ; margin : 0px 0.50em 0px 0.50em ; }",
    "a>b,a :hover{color:#fff;margin:0 .5em}",
  ],
  [
    "css",
    "a { width: calc(100% - 0px) !important; --gap: 0px; content: ' ; } ' }",
    "a{width:calc(100% - 0px)!important;--gap:0px;content:' ; } '}",
  ],
  [
    "css",
    "@media screen and (max-width: 6em) { a { top: 0 } b { } } @layer x { }",
    "@media screen and (max-width:6em){a{top:0}}@layer x{}",
  ],
  [
    "css",
    "a { background: url(data:a;b/*c*/), url('c.png'); border: 1px/**/solid }",
    "a{background:url(data:a;b/*c*/),url(c.png);border:1px solid}",
  ],
  [
    "css",
    "a { font-family: BlinkMacSystemFont, 'Segoe UI', 'serif'; b:hover { top: 0 } }",
    "a{font-family:BlinkMacSystemFont,segoe ui,'serif';b:hover{top:0}}",
  ],
  [
    "css",
    "a { color: rgba(255,165,0,1); margin: 1px 1px !important; src: url(a) format('b'); fill: #AABBCCFF } @media print { }",
    "a{color:orange;margin:1px!important;src:url(a)format('b');fill:#abc}",
  ],
  ["js", "function f() { return true }", "function f(){return!0}"],
  ["js", "x = { true: false, a: [1.0, 0.50, 1000, 01000, 2.0.a] }", "x={true:!1,a:[1,.5,1e3,01000,2.0.a]}"],
  ["js", "// c\nconst a = 'x', b = true;\nif (a) {\n  f(a + +b);\n}", 'const a="x",b=!0;if(a){f(a+ +b)}'],
  ["js", "let a = 1\nlet b = a\n++b\nreturn\nb", "let a=1\nlet b=a\n++b\nreturn\nb"],
  [
    "js",
    "x = a / b / c; y = / a \\/ b/ .test(` a  b `); { while (f()); }",
    "x=a/b/c;y=/ a \\/ b/.test(` a  b `);{while(f());}",
  ],
  ["json", '{ "a b" : [ 1, "\\" " ] }', '{"a b":[1,"\\" "]}'],
  ["json", '[{ "a": ",]", }, ]', '[{"a":",]"}]'],
  [
    "html",
    "<p> <svg> <svg> <g> </g> </svg> </svg> <script> </script><svg> <g",
    "<p><svg><svg><g/></svg></svg> <svg> <g",
  ],
  [
    "xml",
    '<?xml version="1.0" ?>\n<!-- c --><a  b = "1" > <c> x  y </c> <d></d> <e><![CDATA[<]]></e></a>',
    '<?xml version="1.0"?><a b="1"><c>x y</c><d/><e>&lt;</e></a>',
  ],
  ["svg", "<svg>\n <text>a <tspan>b</tspan></text>\n</svg>", "<svg><text>a <tspan>b</tspan></text></svg>"],
  [
    "html",
    '<!DOCTYPE html>\n<p class=" a  b " id="" style="top: 0px;"> a <b>b</b> <!-- c --></p>',
    '<!doctype html><p class="a b" style=top:0>a <b>b</b></p>',
  ],
  [
    "html",
    '<pre> a\n  <b> b </b></pre> <textarea> a  b </textarea><input disabled="disabled" />',
    "<pre> a\n  <b> b </b></pre><textarea> a  b </textarea><input disabled>",
  ],
  [
    "html",
    "<script> if (a < b) f('<p>'); </script><script type='text/x'> a  b </script>",
    '<script>if(a<b)f("<p>")</script><script type=text/x> a  b </script>',
  ],
])("%s: %s", (kind, text, expected) => {
  expect(minify(kind, text)).toBe(expected);
});

test("output is minified only as the site asks", () => {
  const on = { ...defaults.minify, minifyOutput: true };
  const results = [defaults.minify, on, { ...on, disableXML: true }].map((config) =>
    minifyOutput("<a> </a>", TYPES.xml, config),
  );
  expect(results).toEqual(["<a> </a>", "<a/>", "<a> </a>"]);
  expect(minifyOutput("a  b", "text/plain", on)).toBe("a  b");
});

test("any text is taken, and a word at its start is never lost", () => {
  const unit = fc.constantFrom(..."<>/!-=\"'`{}();:\\* \n@a1", "<!--", "<script>", "<svg", "url(", "/*", "<![CDATA[");
  const property = fc.property(fc.string({ unit }), fc.constantFrom(...Object.keys(TYPES)), (text, kind) => {
    expect(minify(kind, `word;${text}`)).toMatch(/^word/);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a script computes the same after it is minified", () => {
  const operand = fc.constantFrom(
    "a",
    "b++",
    "++b",
    "- b",
    "+ a",
    "1",
    "2.",
    "0.50",
    "3000",
    "true",
    "'s'",
    "/ x/.source",
    "(a)",
    "typeof a",
  );
  const operator = fc.constantFrom("+", "-", "/", "*", "<", "&&", ",", ";", "===");
  const space = fc.constantFrom(" ", "\n", " /* c */ ", " // c\n");
  const run = (script) => new Function("a", "b", `let r; ${script}\nreturn [r, b]`)(3, 5);
  const property = fc.property(fc.array(fc.tuple(operand, space, operator, space)), (parts) => {
    const script = `r = ${parts.flat().join("")} a`;
    expect(run(minify("js", script))).toEqual(run(script));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("esbuild is started for a script resource only if it is large and not yet minified", async () => {
  const esbuild = vi.fn(() => import("esbuild"));
  const minifier = resourceMinifier(TYPES.js, defaults.minify, { esbuild });
  const part = (n) => `function add${n}(amount) {\n  // Adds.\n  return amount + ${n};\n}\n`;
  const large = Array.from({ length: 400 }, (_, n) => part(n)).join("");
  expect(await minifier(part(1))).toBe("function add1(amount){return amount+1}");
  expect(await minifier(minify("js", large.repeat(2)))).toContain("amount");
  expect(esbuild).not.toHaveBeenCalled();

  const minified = await minifier(`/*! Licence */\n${large}`);
  expect(minified).toMatch(/^\/\*! Licence \*\//);
  expect(minified).not.toContain("amount");
  expect(new Function(`${minified}; return add399(1)`)()).toBe(400);
  expect(await minifier(`${large} a b`)).toMatch(/amount.*a b$/s);
});
