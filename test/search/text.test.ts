import { characterEntities } from "character-entities";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatNamed } from "../../src/markup/format.ts";
import { PostingsReader, PostingsWriter, posting } from "../../src/search/postings.ts";
import { parseQuery } from "../../src/search/query.ts";
import { readableText } from "../../src/search/readable-text.ts";
import { snippetOf } from "../../src/search/snippet.ts";

const read = (body: string, format = "markdown", showsHtml = false) =>
  readableText(body, formatNamed(format), { showsHtml, entities: characterEntities });

test.each([
  ["## A *bold* __move__ {#hidden}\n\n- [x] snake_case\n> quoted", "A bold move snake_case quoted"],
  ['[shown](https://hidden.example/a_(b) "hidden") [too][hidden]\n\n[hidden]: /hidden', "shown too"],
  ["a ![hidden](hidden.png) b[^hidden]\n\n[^hidden]: note", "a b note"],
  ["a <!-- hidden\nhidden\n--> b", "a b"],
  ["<!--\n```\nhidden\n```\n-->\nshown", "shown"],
  ["a stray ` tick\n\nand <!-- hidden --> ` another", "a stray ` tick and ` another"],
  ['{{< figure src="hidden >}} hidden" >}}a {{% note hidden %}}b{{% /note %}}', "a b"],
  ["a {{< x.inline >}}{{ hidden }}{{< /x.inline >}}{{< comment >}}hidden{{< /comment >}} b", "a b"],
  ["{{</* shown */>}}", "{{< shown >}}"],
  [
    "```html {title=hidden}\n<!-- code -->\n```\n`<b>` and <https://example.org>",
    "<!-- code --> <b> and https://example.org",
  ],
  ['un<b class="hidden">break</b>able<br>caf&eacute; \\*1 < 2', "unbreakable café *1 < 2"],
  ["<div>\nhidden\n</div>\n\nshown\n<script>\nhidden\n\nhidden</script>", "shown"],
  ["| a | b |\n|---|:-:|\n| c | d |", "a b c d"],
])("a reader sees %j as %j", async (body, text) => {
  expect(await read(body)).toBe(text);
});

test("blocks of HTML count where they are shown", async () => {
  const body = '<div title="hidden">a &amp; b</div><!-- hidden --><style>hidden</style>';
  expect([await read(body, "markdown", true), await read(body, "html")]).toEqual(["a & b", "a & b"]);
});

test("any text is read, on one line", async () => {
  const piece = fc.constantFrom(
    "`",
    "```",
    "\n",
    "<!--",
    "-->",
    "<a",
    ">",
    "[",
    "](",
    ")",
    "{{<",
    ">}}",
    "\\",
    "_",
    "a ",
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece), async (pieces) => !/\n| {2}/.test(await read(pieces.join("")))),
    { seed: 1, numRuns: 500 },
  );
});

test("words lose their case, accents and width, and unspaced scripts are split", () => {
  const terms = (text: string) => parseQuery(text).words.map(({ term }) => term);
  expect(terms("Crème STRAßE Łódź İzmir Ｔｅａ e\u0301te\u0301")).toEqual([
    "creme",
    "strasse",
    "lodz",
    "izmir",
    "tea",
    "ete",
  ]);
  expect(terms("C++17, c#. F♯ 入門C++を a++b page#top issue#12")).toEqual(
    "c++ 17 c# f# 入門 を a b page top issue 12".split(" "),
  );
  expect(terms("我喜欢北京")).toContain("北京");
  expect(terms("iPhoneでガラスを")).toEqual(["iphone", "で", "ガラス", "を"]);
});

test("a snippet is the stretch with most of the words, cut between words", () => {
  const filler = "filler ".repeat(60);
  const { text, html } = snippetOf(`Tea ${filler}green <Téapot> ${filler}`.trim(), parseQuery("tea green"));
  expect(text).toMatch(/^…(filler )+green <Téapot>( filler)+…$/);
  expect(html).toContain("<mark>green</mark> &lt;<mark>Téapot</mark>&gt;");
  expect(snippetOf(`${"😀".repeat(99)}x茶${"😀".repeat(99)}`, parseQuery("茶")).text.isWellFormed()).toBe(true);
});

test("postings are read as they were written", () => {
  const list = fc.uniqueArray(fc.tuple(fc.nat(3_000_000), fc.nat(255)), { selector: ([document]) => document });
  const property = fc.property(fc.array(fc.tuple(fc.string({ unit: "binary" }), list)), (terms) => {
    const writer = new PostingsWriter();
    for (const [term, pairs] of terms)
      writer.write(
        term,
        pairs.sort(([a], [b]) => a - b).map((pair) => posting(...pair)),
      );
    const found = [];
    for (const reader = new PostingsReader(writer.bytes); reader.term !== undefined; reader.next()) {
      found.push([reader.term, []]);
      reader.read((...pair) => found.at(-1)[1].push(pair));
    }
    expect(found).toEqual(terms);
  });
  fc.assert(property, { seed: 1 });
});
