import { expect, test } from "vitest";
import { render } from "./render.ts";

// The expected values are what Hugo 0.169 prints.
test.each([
  [
    'slice (base64Encode "é?") (base64Decode "w6k/") (encoding.HexEncode "é") (encoding.HexDecode "c3a9") (encoding.HexEncode (base64Decode "/wA="))',
    "[w6k/ é? c3a9 é ff00]",
  ],
  [
    'jsonify (dict "b" (slice 1 1.5 1e21 nil true) "a" "<\\u2028\\x01" "t" (time "2020-01-01") "e" dict)',
    '{"a":"\\u003c\\u2028\\u0001","b":[1,1.5,1e+21,null,true],"e":{},"t":"2020-01-01T00:00:00Z"}',
  ],
  [
    'jsonify (dict "prefix" ">" "indent" " " "noHTMLEscape" true) (dict "a" (slice "<") "b" slice)',
    '{\n> "a": [\n>  "<"\n> ],\n> "b": []\n>}',
  ],
  ['debug.Dump (dict "a" 1)', '{\n  "a": 1\n}'],
  ['debug.VisualizeSpaces "a b\\t\\n"', "a[SPACE]b[TAB][NEWLINE]\n"],
])("%s", async (expression, expected) => expect(await render(`{{ print (${expression}) }}`)).toBe(expected));

test.each([
  ['base64Decode "a"', "not valid base64"],
  ["jsonify 1 2", "options must be a map"],
])("%s fails", (expression, message) => expect(render(`{{ ${expression} }}`)).rejects.toThrow(message));
