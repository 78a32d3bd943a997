import fc from "fast-check";
import { expect, test } from "vitest";
import { execute } from "./evaluate.ts";

const draw = (text) => execute("{{ (diagrams.Goat .).Inner }}", text);
const paths = (text) => [...draw(text).matchAll(/ d='(.*?)'/g)].map(([, data]) => data);
const labels = (text) => [...draw(text).matchAll(/>([^<]+)<\/text>/g)].map(([, label]) => label).join("");

test("lines end at junctions, and corners are rounded", () => {
  expect(paths("-+-")).toEqual(["M 0,0 L 8,0", "M 8,0 L 16,0"]);
  expect(paths(" .-.\n| 1 |\n '-'")).toEqual([
    "M 16,0 A 16,16 0 0,0 0,16",
    "M 16,0 A 16,16 0 0,1 32,16",
    "M 0,16 A 16,16 0 0,0 16,32",
    "M 32,16 A 16,16 0 0,1 16,32",
  ]);
});

test("an arrow points away from its line", () => {
  expect(["-->", "<--", "|\nv", "^\n|"].map((text) => /rotate\((\d+)/.exec(draw(text))[1])).toEqual([
    "0",
    "180",
    "90",
    "270",
  ]);
});

test("punctuation in words is text, and is escaped", () => {
  expect(labels("a-b <i> move --")).toBe("a-b&lt;i&gt;move");
});

test("any text is drawn, and no word is lost", () => {
  const unit = fc.constantFrom(..."-|/\\_+.'*o<>^v() \nQ");
  const property = fc.property(fc.string({ unit, size: "medium" }), (text) => {
    expect(draw(text)).not.toMatch(/NaN|undefined/);
    expect(labels(text).split("Q")).toHaveLength(text.split("Q").length);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
