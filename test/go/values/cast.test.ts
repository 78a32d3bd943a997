import { expect, test } from "vitest";
import { Time } from "../../../src/go/time/time.ts";
import { fromPlain, toBool, toPlain, toTextList } from "../../../src/go/values/cast.ts";
import { collator } from "../../../src/go/values/collation.ts";
import { compareBytes, compareText } from "../../../src/go/values/compare.ts";
import { lookupPath } from "../../../src/go/values/member.ts";
import { Float, html } from "../../../src/go/values/value.ts";

test("plain data survives the round trip, and keeps ints apart from floats", () => {
  const data = { a: [1, 1.5, null], b: { c: "d" } };
  expect(fromPlain(data).get("a")).toEqual([1, new Float(1.5), null]);
  expect(toPlain(fromPlain(data))).toEqual(data);
  expect(toPlain([html("<b>"), Time.at(0)])).toEqual(["<b>", "1970-01-01T00:00:00Z"]);
});

test("a bool must be clear", () => {
  expect(["true", "False", 1, 0, null].map(toBool)).toEqual([true, false, true, false, false]);
  expect(() => toBool("maybe")).toThrow('unable to cast "maybe" to bool');
});

test("a lone value is a list of one", () => {
  expect(["a b", [1, "c"], null].map(toTextList)).toEqual([["a b"], ["1", "c"], []]);
});

test("texts are ordered by bytes, without case, or by language", () => {
  expect(["😀", "ﬁ", "a", "B", ""].sort(compareBytes)).toEqual(["", "B", "a", "ﬁ", "😀"]);
  expect(["b", "a", "_", "B", "ab"].sort(compareText)).toEqual(["_", "a", "ab", "B", "b"]);
  expect(["z", "ä"].sort(collator("de"))).toEqual(["ä", "z"]);
  expect(["ä", "z"].sort(collator("sv"))).toEqual(["z", "ä"]);
});

test("a path reaches keys and methods, and nothing of JavaScript's", () => {
  const value = fromPlain({ date: Time.at(0) });
  expect(["date.Year", "date.constructor", "date.zone", "no.such"].map((path) => lookupPath(value, path))).toEqual([
    1970,
    null,
    null,
    null,
  ]);
});
