import { expect, test } from "vitest";
import { evaluate } from "./evaluate.ts";

test.each([
  ["add 1 2.5", "3.5"],
  ['add "a" "b"', "ab"],
  ["div 7 2", "3"],
  ["div -7 2", "-3"],
  ["div 7 2.0", "3.5"],
  ["div -1 2", "0"],
  ["mul 9007199254740991 3", "27021597764222973"],
  ["mul math.MaxInt64 2", "-2"],
  ["sub 1 2 3", "-4"],
  ["mod -7 3", "-1"],
  ["mod 7.9 3", "1"],
  ['mod "7" "3"', "1"],
  ["modBool 6 3", "true"],
  ["math.Round -2.5", "-3"],
  ["math.Round 2.5", "3"],
  ['math.Max 1 (slice 2 "3")', "3"],
  ["math.Sum (slice)", "0"],
  ["math.Product 2 3.5", "7"],
  ["pow 2 10", "1024"],
  ["pow 10 21", "1e+21"],
  ["math.Log 10", "2.302585092994046"],
  ["math.Ceil -0.5", "-0"],
  ["math.Sqrt -1", "NaN"],
  ["math.ToDegrees 1", "57.29577951308232"],
  ["math.Sin 1", "0.8414709848078965"],
  ['add (duration "s" 1) 1', "1000000001"],
])("%s is %s, as in Hugo", (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['add "a" 1', 'can\'t add "a" and 1'],
  ["add 1 nil", "can't add 1 and nil"],
  ["div 1 0", "can't divide the value by 0"],
])("%s is refused", (expression, message) => {
  expect(() => evaluate(expression)).toThrow(message);
});
