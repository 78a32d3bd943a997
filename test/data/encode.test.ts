import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeData } from "../../src/data/data.ts";
import { encodeData } from "../../src/data/encode.ts";
import { Float } from "../../src/go/values/value.ts";

const toml = `a = [1, 'x', 2.5, 2.0]
'k y' = []
l = 2024-01-02
s = '12'
t = 2024-01-02T03:04:05.123456+05:30

[c]
  d = "it's"

  [[c.e]]
    f = true

  [[c.e]]
    f = false

  [c.n]
    z = "a\\nb"
`;
const data = decodeData(toml, "toml", "a");

test("TOML is laid out as Hugo lays it out", () => expect(encodeData(data, "toml")).toBe(toml));

test("YAML is laid out as Hugo lays it out", () => {
  expect(encodeData(data, "yaml")).toBe(`a:
- 1
- x
- 2.5
- 2.0
c:
  d: it's
  e:
  - f: true
  - f: false
  'n':
    z: |-
      a
      b
k y: []
l: '2024-01-02'
s: '12'
t: 2024-01-02T03:04:05.123456+05:30
`);
});

test("JSON and XML", () => {
  const small = decodeData('{"a": [1, "<"], "b": {"-k": "v", "c": ""}}', "json", "a");
  expect(encodeData(small.get("a"), "json")).toBe('[\n   1,\n   "\\u003c"\n]\n');
  expect(encodeData(small, "xml")).toBe('<root>\n\t<a>1</a>\n\t<a>&#60;</a>\n\t<b k="v">\n\t\t<c/>\n\t</b>\n</root>');
});

test.each(["yaml", "toml"])("%s reads back what was written", (format) => {
  const mapOf = (item) => fc.array(fc.tuple(fc.string(), item), { maxLength: 4 }).map((entries) => new Map(entries));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.boolean(),
      fc.integer(),
      fc.string({ unit: "binary-ascii" }),
      fc.double().map((number) => new Float(number)),
      fc.array(tie("value"), { maxLength: 3 }),
      mapOf(tie("value")),
    ),
  }));
  const roundTrips = (map) => {
    expect(decodeData(encodeData(map, format), format, "a")).toEqual(map);
  };
  fc.assert(fc.property(mapOf(value), roundTrips), { seed: 1, numRuns: 300 });
});
