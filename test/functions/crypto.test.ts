import { expect, test } from "vitest";
import { render } from "./render.ts";

// The expected values are what Hugo 0.169 prints.
test.each([
  ['slice (md5 "é") (sha1 "é")', "[66ddcd97cfdeabb2f6fb8a999b4bc76f bf15be717ac1b080b4f1c456692825891ff5073d]"],
  ['sha256 "é"', "4a99557e4033c3539de2eb65472017cad5f9557f7a0625a09f1c3f6e2ba69c4c"],
  ['crypto.Hash "md5" 1', "c4ca4238a0b923820dcc509a6f75849b"],
  ['hmac "sha256" "key" "text"', "6afa9046a9579cad143a384c1b564b9a250d27d6f6a63f9f20bf3a7594c9e2c6"],
  ['hmac "md5" "key" "text" "binary" | base64Encode', "0Mphd8Ycl1/S+MB9jGUoxg=="],
  [
    'slice (hash.FNV32a "Hello é") (xxhash "") (xxhash "Hello é") (xxhash (strings.Repeat 11 "1234567"))',
    "[3092514125 ef46db3751d8e999 aa0bdec48c6149e1 1fd9b54659bc32e8]",
  ],
])("%s", async (expression, expected) => expect(await render(`{{ print (${expression}) }}`)).toBe(expected));

test.each([['hmac "md4" "" ""', "not a supported hash algorithm"]])("%s fails", (expression, message) =>
  expect(render(`{{ ${expression} }}`)).rejects.toThrow(message),
);
