import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeData, detectFormat, formatOf } from "../../src/data/data.ts";
import { toParams } from "../../src/data/params.ts";
import { fromStored, toStored } from "../../src/data/stored.ts";
import { decodeText, seemsOtherCodePage } from "../../src/data/text.ts";
import { Float, html, Params } from "../../src/go/values/value.ts";

const yaml = (text) => decodeData(`a: ${text}`, "yaml", "a.yaml").get("a");
const toml = (text) => decodeData(`a = ${text}`, "toml", "a.toml").get("a");
const plain = (value) => {
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [key, plain(item)]));
  return Array.isArray(value) ? value.map(plain) : value;
};

describe("decodeText", () => {
  const clean = "title: Café “x”\nb\n";
  test.each([
    ["a byte-order mark", Buffer.from(`\uFEFF${clean}`)],
    ["CR alone", Buffer.from(clean.replaceAll("\n", "\r"))],
    ["CRLF", Buffer.from(clean.replaceAll("\n", "\r\n"))],
    ["UTF-16LE", Buffer.from(`\uFEFF${clean}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\uFEFF${clean}`, "utf16le").swap16()],
    ["UTF-16 without a mark", Buffer.from(clean, "utf16le")],
    ["Windows-1252", Buffer.from("title: Caf\xe9 \x93x\x94\nb\n", "latin1")],
    ["UTF-8 with pasted Windows bytes", Buffer.from("title: Caf\xc3\xa9 \x93x\x94\nb\n", "latin1")],
  ])("%s reads as the clean file", (_, bytes) => expect(decodeText(bytes)).toBe(clean));
});

describe("YAML", () => {
  test.each([
    ["010", 8],
    ["-010", -8],
    ["0x1F", 31],
    ["0b11", 3],
    ["1_000", 1000],
    ["08", "08"],
    ["1e3", "1e3"],
    ["1.0", new Float(1)],
    ["1.5e3", new Float(1500)],
    [".5", new Float(0.5)],
    [".inf", new Float(Infinity)],
    ["!!float 1", new Float(1)],
    ["!!str 12", "12"],
    ["!custom x", "x"],
    ["18446744073709551615", 18446744073709551615n],
    ["99999999999999999999", "99999999999999999999"],
    ["yes", "yes"],
    ["True", true],
    ["FALSE", false],
    ["~", null],
    ["", null],
    ["12:30", "12:30"],
    ["2024-01-02T03:04:05+05:30", "2024-01-02T03:04:05+05:30"],
    ["x\x01y", "x\x01y"],
    ["1\n---\nb: 2", 1],
  ])("%j", (text, expected) => expect(yaml(text)).toEqual(expected));

  test("keys are text, and merge keys work", () => {
    expect(plain(yaml("{1.50: a, 010: b, __proto__: c}"))).toEqual({ 1.5: "a", 8: "b", ["__proto__"]: "c" });
    expect(plain(yaml("[&x {b: 1, c: 1}, {<<: *x, c: 2}]"))[1]).toEqual({ b: 1, c: 2 });
  });

  test("aliases cannot multiply without bound", () => {
    const lines = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`);
    expect(() => yaml(`&k0 x\n${lines.join("\n")}`)).toThrow("aliases repeat too much");
    expect(() => yaml("&x [*x]")).toThrow("nested more than 100 deep");
  });
});

describe("TOML", () => {
  test("numbers keep their types", () => {
    expect(toml("[1, 1.0, 9007199254740993]")).toEqual([1, new Float(1), 9007199254740993n]);
  });

  test.each([
    ["2024-01-02", "2024-01-02"],
    ["2024-01-02 03:04:05.50", "2024-01-02T03:04:05.50"],
    ["2024-01-02T03:04:05.123456+05:30", "2024-01-02 03:04:05.123456 +0530 +0530"],
    ["2024-01-02T03:04:05+00:00", "2024-01-02 03:04:05 +0000 UTC"],
  ])("%s prints as %s", (text, expected) => expect(toml(text).String()).toBe(expected));

  test("a time of day is text", () => expect(toml("[03:04:00, 03:04:05.5]")).toEqual(["03:04:00", "03:04:05.5"]));

  test("a local date takes the site's zone", () => {
    expect(toml("2031-03-10").placeIn("Asia/Tokyo").millis).toBe(Date.parse("2031-03-09T15:00:00Z"));
  });
});

test("JSON's numbers are floats", () => expect(decodeData("[1]", "json", "a")).toEqual([new Float(1)]));

test("XML gives the root's content", () => {
  const xml = `\n<?xml version="1.0"?><r a="1" xmlns:dc="u"><b>1</b><b x="y"> t &amp; &#8217; </b><c/>
    <dc:d dc:k="v">z</dc:d><e><![CDATA[ <p>x</p> ]]></e></r>`;
  expect(plain(decodeData(xml, "xml", "a"))).toEqual({
    "-a": "1",
    "-dc": "u",
    b: ["1", { "#text": "t & ’", "-x": "y" }],
    c: "",
    d: { "#text": "z", "-k": "v" },
    e: "<p>x</p>",
  });
});

test("CSV gives rows or maps", () => {
  expect(decodeData('a,b\n\n"1,5",2\n', "csv", "a")).toEqual([
    ["a", "b"],
    ["1,5", "2"],
  ]);
  const options = { delimiter: ";", comment: "#", targetType: "map" };
  expect(plain(decodeData("#x\na;b\n1;2#", "csv", "a", options))).toEqual([{ a: "1", b: "2#" }]);
});

test.each([
  ["yaml", "a: 1\na: 2", "f:2:1: invalid YAML: duplicated"],
  ["yaml", `a: ${"[".repeat(200)}`, "nesting exceeded"],
  ["toml", "a = 1\nb = x", "f:2:5: invalid TOML"],
  ["toml", "a = 1\nb = 2024-02-30", "f:2"],
  ["json", '{\n"a": 1,\n"b": x}', 'f:3:6: invalid JSON: unexpected "x"'],
  ["json", '{\n"a": 1,\n}', "f:3:1: invalid JSON"],
  ["json", "[".repeat(200) + "]".repeat(200), "nested more than 100 deep"],
  ["xml", "<a>\n<b></a>", "f:2:4: invalid XML"],
  ["csv", "a,b\n1", "f:2: invalid CSV"],
])("broken %s is placed: %j", (format, text, message) => expect(() => decodeData(text, format, "f")).toThrow(message));

test("formats are told by name and by content", () => {
  expect(["a/b.YML", "toml", "a.constructor"].map(formatOf)).toEqual(["yaml", "toml", undefined]);
  const texts = ['{"a": 1}', "a: b = c", 'a = "b:"', "<a b='c'/>", "a,b", "a"];
  expect(texts.map((text) => detectFormat(text))).toEqual(["json", "yaml", "toml", "xml", "csv", undefined]);
});

test("toParams ignores case in maps but not in lists", () => {
  expect(plain(toParams(yaml("{A: {B: 1}, C: [{D: 1}]}")))).toEqual({ a: { b: 1 }, c: [{ D: 1 }] });
});

test("stored values come back the same", () => {
  const key = fc.oneof(fc.string(), fc.constantFrom("M", "F", "T", "__proto__"));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, html("<b>"), toml("2024-01-02"), toml("2024-01-02T03:04:05.123456789-07:00")),
      fc.integer(),
      fc.bigInt(),
      fc.string(),
      fc.double().map((number) => new Float(number)),
      fc.array(tie("value")),
      fc.array(fc.tuple(key, tie("value"))).map((entries) => new Map(entries)),
      fc.array(fc.tuple(key, tie("value"))).map((entries) => new Params(entries)),
    ),
  }));
  const roundTrips = (before) => {
    expect(fromStored(JSON.parse(JSON.stringify(toStored(before))))).toStrictEqual(before);
  };
  fc.assert(fc.property(value, roundTrips), { seed: 1, numRuns: 200 });
});

test("text in a code page other than Windows-1252 is noticed", () => {
  const seems = (text) => seemsOtherCodePage(Buffer.from(text, "latin1"));
  expect(["\xcf\xf0\xe8\xe2\xe5\xf2", "\xb2\xe8\xb1\xad"].map(seems)).toEqual([true, true]);
  expect(["\x93\xe0\x94 caf\xe9", "\xe8\x8c\xb6\xe8\x8c\xb6 \xe9", "\xff\xfe\xb6\x83\xb6\x83"].map(seems)).toEqual([
    false,
    false,
    false,
  ]);
});

test("a no-break space is named as the cause of a syntax error", () => {
  expect(() => decodeData("a:\u00a01\nb: 2", "yaml", "a.yaml")).toThrow("no-break space");
  expect(() => decodeData("a =\u00a01", "toml", "a.toml")).toThrow("no-break space");
});
