import { expect, test } from "vitest";
import { evaluate } from "./evaluate.ts";

test.each([
  ['int "010"', "8"],
  ['int "0x1f"', "31"],
  ['int "12.7"', "12"],
  ['int "12.0"', "12"],
  ['int ""', "0"],
  ['int "-3"', "-3"],
  ['int "1_000"', "1000"],
  ["int nil", "0"],
  ["int 2.9", "2"],
  ["int true", "1"],
  ['int ".5"', "0"],
  ['float "1e3"', "1000"],
  ['float ""', "0"],
  ["string 1e21", "1000000000000000000000"],
  ["string 0.00000012", "0.00000012"],
  ["string nil", ""],
  ['string (time "2024-03-05")', "2024-03-05 00:00:00 +0100 CET"],
  ['int (time "2024-03-05").Month', "3"],
])("%s is %s, as in Hugo", (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['int "08"', 'unable to cast "08" to int'],
  ['int " 1"', 'unable to cast " 1" to int'],
  ['int "1e3"', 'unable to cast "1e3" to int'],
  ['float "0x10"', 'unable to cast "0x10" to float'],
  ['float "abc"', 'unable to cast "abc" to float'],
  ["string (slice 1)", "unable to cast a slice to string"],
])("%s is refused", (expression, message) => {
  expect(() => evaluate(expression)).toThrow(message);
});
