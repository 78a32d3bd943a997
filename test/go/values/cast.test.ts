import fc from "fast-check";
import { expect, test } from "vitest";
import { Time } from "../../../src/go/time/time.ts";
import { fromPlain, toBool, toPlain, toTextList } from "../../../src/go/values/cast.ts";
import { collator } from "../../../src/go/values/collation.ts";
import { compareBytes, compareText } from "../../../src/go/values/compare.ts";
import { lookupPath } from "../../../src/go/values/member.ts";
import { Float, html } from "../../../src/go/values/value.ts";
import { runs } from "../../support/runs.ts";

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

test.each(["de", "en", "en-GB", "es", "fr", "fr-CA", "id", "it", "nl", "pt", "pt_BR", "da", "cs"])(
  "ASCII in %s is ordered as Intl orders it",
  (language) => {
    const { compare } = new Intl.Collator(language.replace("_", "-"));
    const text = fc.oneof(
      fc.string({ maxLength: 4 }),
      fc.string({ unit: fc.constantFrom(..."aAcChHzZ -1"), maxLength: 4 }),
    );
    const agrees = (texts: string[]) =>
      void expect(texts.toSorted(collator(language))).toEqual(texts.toSorted(compare));
    agrees(Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at)));
    fc.assert(fc.property(fc.array(text, { minLength: 20, maxLength: 40 }), agrees), runs(50));
  },
);

test("a path reaches keys and methods, and nothing of JavaScript's", () => {
  const value = fromPlain({ date: Time.at(0) });
  expect(["date.Year", "date.constructor", "date.zone", "no.such"].map((path) => lookupPath(value, path))).toEqual([
    1970,
    null,
    null,
    null,
  ]);
});
