import { functions } from "../../src/functions/index.ts";
import { Program, parse, TemplateState } from "../../src/go/template/index.ts";
import { parseTime } from "../../src/go/time/time.ts";
import { fromPlain } from "../../src/go/values/cast.ts";
import { Float, Params } from "../../src/go/values/value.ts";

const samples = {
  t: parseTime("2024-03-05T14:07:09.12", "Europe/Oslo"),
  rows: [...[1, new Float(2), "a", true, false, ["x"], { m: 1 }].map((n) => ({ n })), {}],
  params: new Params([
    ["list", ["a", "b"]],
    ["nested", new Params([["key", "v"]])],
  ]),
};

export function configFor(key, settings = {}) {
  return { language: { key, locale: key }, defaultContentLanguage: "en", timeZone: "Europe/Oslo", ...settings };
}

/** Runs a text template that needs no site. */
export function execute(source, dot = null, overrides = {}) {
  const context = {
    templateState: new TemplateState(),
    config: configFor("en"),
    findFunction: (name) => functions.get(name),
    ...overrides,
  };
  const program = new Program(parse(source, "test.txt").root, { escape: false, functions, lookup: () => undefined });
  return program.execute(fromPlain(dot), context).text;
}

/** Prints one expression as `%v` does. */
export function evaluate(expression, dot = samples, overrides = {}) {
  return execute(`{{ printf "%v" (${expression}) }}`, dot, overrides);
}
