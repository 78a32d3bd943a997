import { functions } from "../../src/functions/index.ts";
import { Program, parse, TemplateState } from "../../src/template/index.ts";
import { fromPlain } from "../../src/values/cast.ts";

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
export function evaluate(expression, dot = null, overrides = {}) {
  return execute(`{{ printf "%v" (${expression}) }}`, dot, overrides);
}
