import { expect, test } from "vitest";
import { configFor, evaluate } from "./evaluate.ts";

test.each([
  ["lang.FormatNumber 2 1.005", "1.00"],
  ["lang.FormatNumber 2 0.125", "0.13"],
  ["lang.FormatNumber 2 2.675", "2.68"],
  ["lang.FormatNumber 2 1.015", "1.01"],
  ["lang.FormatNumber 0 2.5", "3"],
  ["lang.FormatNumber 1 -0.01", "-0.0"],
  ["lang.FormatNumber 20 0.1", "0.10000000000000000555"],
  ["lang.FormatNumber -1 1234.5", "1,235"],
  ['lang.FormatNumberCustom 2 -12345.6789 "- , ."', "-12.345,68"],
  ['lang.FormatNumberCustom 0 12345.6789 "-|.| " "|"', "12 346"],
  ['lang.FormatNumberCustom 2 12345.6789 "- ."', "12345.68"],
  ["lang.FormatNumberCustom 2 1.005", "1.00"],
])("%s is %s, as in Hugo", (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ["de", "lang.FormatNumber 2 -1234567.895", "-1.234.567,90"],
  ["fr", "lang.FormatNumber 2 -1234567.895", "-1\u202f234\u202f567,90"],
  ["no", "lang.FormatNumber 2 -1234567.895", "−1\u00a0234\u00a0567,90"],
  ["hi", "lang.FormatNumber 2 -1234567.895", "-1,234,567.90"],
  ["de", "lang.FormatPercent 1 -1234.56", "-1.234,6\u00a0%"],
  ["tr", "lang.FormatPercent 0 12", "%12"],
  ["en", 'lang.FormatCurrency 0 "EUR" -1234.5', "€-1,235"],
  ["de", 'lang.FormatCurrency 0 "EUR" -1234.5', "-1.235\u00a0€"],
  ["pt", 'lang.FormatCurrency 2 "USD" 1234.5', "US$\u00a01.234,50"],
  ["de", 'lang.FormatCurrency 3 "NOK" 1234.5', "1.234,500\u00a0kr"],
  ["en", 'lang.FormatAccounting 2 "USD" -1234.5', "$-1,234.50"],
])("in %s, %s", (language, expression, expected) => {
  expect(evaluate(expression, null, { config: configFor(language) })).toBe(expected);
});

test("the removed lang.NumFmt still works", () => {
  expect(evaluate("lang.NumFmt 1 1234.56")).toBe("1,234.6");
});
