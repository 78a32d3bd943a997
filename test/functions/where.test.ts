import { expect, test } from "vitest";
import { evaluate } from "./evaluate.ts";
import { Numbers } from "./numbers-list.ts";

test.each([
  ['where .rows "n" 1', "[map[n:1]]"],
  ['where .rows "n" "!=" 1', "[map[n:2] map[]]"],
  ['where .rows "n" "ne" nil', "[map[n:1] map[n:2] map[n:a] map[n:true] map[n:false] map[n:[x]] map[n:map[m:1]]]"],
  ['where .rows "n" nil', "[map[]]"],
  ['where .rows "n" "ge" 1.5', "[map[n:2]]"],
  ['where .rows "n" "in" (slice 1 2)', "[map[n:1] map[n:2]]"],
  ['where .rows "n" "not in" (slice 1)', "[map[n:2] map[n:a]]"],
  ['where .rows "n" "not in" (slice)', "[map[n:1] map[n:2] map[n:a] map[n:true] map[n:false] map[n:map[m:1]]]"],
  ['where .rows "n" "not in" (slice "a" 1)', "[map[n:2]]"],
  ['where .rows "n" "in" "abc"', "[map[n:a]]"],
  ['where .rows "n" "not in" "xyz"', "[map[n:a]]"],
  ['where .rows "n" "!=" true', "[map[n:false] map[]]"],
  ['where .rows "n" "!=" "true"', "[map[n:a] map[]]"],
  ['where .rows "n" "intersect" (slice "x")', "[map[n:[x]]]"],
  ['where .rows "n" "like" "^a"', "[map[n:a]]"],
  ['where .rows "n.m" 1', "[map[n:map[m:1]]]"],
  ['where (dict "p" .rows "q" (slice)) "n" 1 | len', "1"],
  ['where .rows "n" "not in" (slice "z")', "[map[n:1] map[n:2] map[n:a]]"],
  ['where .rows "n" "not in" (slice true)', "[map[n:1] map[n:2] map[n:a]]"],
  ['where .rows "n" "in" (slice true)', "[]"],
  ['where .rows "n" "in" (slice 1.0)', "[map[n:1]]"],
  ['where .rows "n" "in" (slice 2 "a")', "[map[n:2] map[n:a]]"],
  ['where .rows "n" "in" (slice nil 1)', "[map[n:1]]"],
  ['where .rows "n" "not in" (slice nil)', "[map[n:1] map[n:2] map[n:a]]"],
  ['where .rows "n" "not in" (slice 1.5)', "[map[n:1] map[n:2] map[n:a]]"],
  ['where .rows "n" "not in" nil', "[]"],
  ['where .rows "n" "not in" 1', "[]"],
  ['where .rows "n" "in" 1', "[]"],
  ['where .rows "n" "!=" "a"', "[map[]]"],
  ['where .rows "n" "!=" 2.0', "[map[n:1] map[]]"],
  ['where .rows "n" "!=" (slice "x")', "[map[]]"],
  ['where .rows "n" (slice "x")', "[]"],
  ['where .rows "n" "lt" "b"', "[map[n:a]]"],
  ['where .rows "n" "gt" false', "[]"],
  ['where .rows "n" "1"', "[]"],
  ['where .rows "n" "intersect" "x"', "[]"],
  ['where (slice (dict "d" .t)) "d" "gt" "2020-01-01" | len', "0"],
  ['where (slice (dict "d" .t)) "d" "gt" (time "2020-01-01") | len', "1"],
  ['where (slice (dict "d" .t)) "d" "in" (slice .t) | len', "1"],
  ['where (slice (dict "d" .t)) "d.Month" 3 | len', "1"],
])("%s is %s, as in Hugo", (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['where .rows "n" "nope" 1', 'where has no operator "nope"'],
  ['where nil "a" 1', "can't iterate over nil"],
])("%s is refused", (expression, message) => {
  expect(() => evaluate(expression)).toThrow(message);
});

test("a list filters itself, and equal tests have equal ids", () => {
  const list = Numbers.upTo(100_000);
  for (const match of ["1 2", "1 2", '"1" 2']) evaluate(`len (where . ".Self" "in" (slice ${match}))`, list);
  expect(evaluate('len (where . "Self" "lt" 5)', list)).toBe("5");
  const [first, second, third] = list.log.testIds;
  expect(first).toBeTypeOf("string");
  expect(second).toBe(first);
  expect(third).not.toBe(first);
  expect(list.log.made).toBe(0);
});
