import fc from "fast-check";
import { expect, test } from "vitest";
import { parseShortcodes, shortcodeNames } from "../../src/content/shortcode-parser.ts";
import { Float } from "../../src/go/values/value.ts";
import { SiteError } from "../../src/support/error.ts";

const source = (text) => ({ text, file: "content/a.md", firstLine: 4 });
const usesInner = new Map(Object.entries({ one: false, "in/dir": false, pair: true }));
const parse = (text) => parseShortcodes(source(text), (name) => usesInner.get(name));
const params = (text) => parse(`{{< one ${text} >}}`)[0].tag.params;
const shape = (parts) =>
  parts.map((part) => (part.kind === "text" ? part.text : [part.tag.name, ...shape(part.inner)]));

test("gives bare parameters their types, and leaves quoted ones as text", () => {
  expect(params('1 -2 1.5 true "1" 007 a.b')).toEqual([1, -2, new Float(1.5), true, "1", 7, "a.b"]);
  expect(params("1453110110599868418 99999999999999999999")).toEqual([1453110110599868418n, "99999999999999999999"]);
  expect(Object.fromEntries(params('a= 1 b=.5\nd=a/b e=""'))).toEqual({ a: 1, b: new Float(0.5), d: "a/b", e: "" });
});

test("reads raw strings and escaped quotes", () => {
  expect(params('`r"\n>}}` "say \\"hi\\"" "a\\b" \\"e\\"')).toEqual(['r"\n>}}', 'say "hi"', "a\\b", "e"]);
});

test("pairs only the shortcodes that use their inner text", () => {
  const text = "a{{% pair %}}b{{<in/dir>}}{{< pair />}}{{< pair >}}c{{</ pair >}}{{% /pair %}}";
  expect(shape(parse(text))).toEqual(["a", ["pair", "b", ["in/dir"], ["pair"], ["pair", "c"]]]);
});

test("turns an escaped shortcode into text", () => {
  expect(shape(parse('{{</* no "such" */>}}{{%/* /no */%}}')).join("")).toBe('{{< no "such" >}}{{% /no %}}');
});

test("lists names without needing the templates", () => {
  expect([...shortcodeNames(source("{{< a >}}{{% b /%}}{{< /a >}}{{</* c */>}}"))]).toEqual(["a", "b"]);
});

test.each([
  ["\n  {{< nope >}}", /^content\/a\.md:5:3: there is no shortcode "nope"; add layouts\/_shortcodes\/nope\.html/],
  ["{{< pair >}}\n", /:4:1: shortcode "pair" is never closed/],
  ["{{< one >}}\n{{< /one >}}", /:5:1: shortcode "one" does not use \.Inner/],
  ["{{< /pair >}}", /is not open/],
  ["{{< one a b=c >}}", /mixes named and positional/],
  ['{{< one "a\n" >}}', /does not end on its line/],
  ["{{< one `a >}}", /raw string .* never ends/],
  ["{{< one a,b >}}", /unexpected ","/],
  ["{{< one ", /must end with >}}/],
  ["{{< >}}", /has no name/],
  ["{{< a.b >}}", /period/],
  ["{{</* one >}}", /escaped shortcode never ends/],
  ["{{< a.inline >}}{{< one >}}{{< /a.inline >}}", /cannot hold other shortcodes/],
  ["{{< pair >}}".repeat(101), /nested more than 100 deep/],
])("refuses %j", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test("reads back any tree of shortcodes that is written out", () => {
  const value = fc.stringMatching(/^[a-z {}<>%/=`]{0,8}$/);
  const { nodes } = fc.letrec((tie) => ({
    nodes: fc.array(
      fc.record({ values: fc.array(value), text: fc.stringMatching(/^[a-z}>\n]+$/), inner: tie("inner") }),
      {
        maxLength: 3,
      },
    ),
    inner: fc.oneof({ maxDepth: 3 }, fc.constant([]), tie("nodes")),
  }));
  const quote = (values) => values.map((item) => `"${item}"`).join(" ");
  const write = (list) =>
    list.map(({ values, text, inner }) => `{{< pair ${quote(values)} >}}${text}${write(inner)}{{< /pair >}}`).join("");
  const read = (calls) =>
    calls.map(({ tag, inner: [first, ...rest] }) => ({ values: tag.params, text: first.text, inner: read(rest) }));
  const property = fc.property(nodes, (tree) => {
    expect(read(parse(write(tree)))).toEqual(tree);
  });
  fc.assert(property, { seed: 1 });
});

test("either parses any text or names the line at fault", () => {
  const piece = fc.constantFrom(...'{{< {{% >}} %}} /* */ / one pair a.inline = " ` \\ 1'.split(" "), " ", "\n");
  const property = fc.property(fc.array(piece, { maxLength: 20 }), (pieces) => {
    try {
      parse(pieces.join(""));
    } catch (error) {
      expect(error).toBeInstanceOf(SiteError);
      expect(error.position.line).toBeGreaterThanOrEqual(4);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
