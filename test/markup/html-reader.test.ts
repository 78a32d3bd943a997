import fc from "fast-check";
import { expect, test } from "vitest";
import { HTML, readMarkup, readTags, XML } from "../../src/markup/html-reader.ts";

function read(source, dialect = HTML) {
  const pieces = [];
  readMarkup(source, dialect, (piece) => pieces.push({ ...piece, text: source.slice(piece.start, piece.end) }));
  return pieces;
}

test.each([
  [
    '<!doctype html><P a=">">b<!-- c --></p >',
    HTML,
    'instruction <!doctype html>|open <P a=">">|text b|comment <!-- c -->|close </p >',
  ],
  [
    "<SCRIPT>a<b></script><title><b></title>",
    HTML,
    "open <SCRIPT>|raw a<b>|close </script>|open <title>|open <b>|close </title>",
  ],
  [
    "<?a b?><style><![CDATA[<]]><c/></style>",
    XML,
    "instruction <?a b?>|open <style>|cdata <![CDATA[<]]>|open <c/>|close </style>",
  ],
  ["a <", HTML, "text a |text <"],
  ["<style>a</sty", HTML, "open <style>|raw a</sty"],
  ['a<b c="d>e', HTML, 'text a|instruction <b c="d>e'],
  ["<!-- a", HTML, "comment <!-- a"],
])("%s", (source, dialect, expected) => {
  expect(
    read(source, dialect)
      .map(({ kind, text }) => `${kind} ${text}`)
      .join("|"),
  ).toBe(expected);
});

test("an attribute has its value as it was written, and its place", () => {
  const source = `<a B = 'c&amp;' d e=f>`;
  const attributes = read(source)[0].attributes.map(({ name, value, start, end }) => [
    name,
    value,
    source.slice(start, end),
  ]);
  expect(attributes).toEqual([
    ["B", "c&amp;", "B = 'c&amp;'"],
    ["d", "", "d"],
    ["e", "f", "e=f"],
  ]);
});

test("the pieces of any text join up to that text", () => {
  const unit = fc.constantFrom(
    ..."<>/!-=\"' a?",
    "<!--",
    "-->",
    "<script>",
    "</script",
    "<![CDATA[",
    "]]>",
    "<b",
    "</b",
  );
  const property = fc.property(fc.string({ unit }), fc.constantFrom(HTML, XML), (source, dialect) => {
    // HTML ignores a closing tag with no name.
    fc.pre(!source.includes("</>"));
    expect(
      read(source, dialect)
        .map(({ text }) => text)
        .join(""),
    ).toBe(source);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("readTags finds the text and tags that the tokenizer finds", () => {
  const unit = fc.constantFrom(
    ..."<>/=\"' a",
    "<p>",
    "</p>",
    "<a",
    ' b="',
    '">',
    "<br/>",
    "<script>",
    "</script>",
    "<!--",
    "<P>",
  );
  const property = fc.property(fc.string({ unit }), (source) => {
    let found = "";
    readTags(source, (kind, piece) => {
      found += kind === "text" ? piece : `{${kind} ${piece}}`;
    });
    const describe = ({ kind, name, text }) => (kind === "text" ? text : `{${kind} ${name ?? text}}`);
    expect(found).toBe(read(source).map(describe).join(""));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
