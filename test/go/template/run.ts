import { Program, parse, TemplateState } from "../../../src/go/template/index.ts";
import { fromPlain } from "../../../src/go/values/cast.ts";
import { html, Safe } from "../../../src/go/values/value.ts";

const helpers = {
  list: (_, ...items) => items,
  add: (_, a, b) => a + b,
  eq: (_, a, b) => a === b,
  safe: (_, kind, text) => new Safe(kind, text),
  "strings.ToUpper": (_, text) => text.toUpperCase(),
  inner: (context, ...args) => context.templateState.runDecorated(args[0]),
  fail: () => {
    throw new Error("it broke");
  },
};

/** Runs a template, whose `define`s also serve as its partials. */
export function execute(source, { dot = null, escapes = false, functions = {}, context = {} } = {}) {
  const { root, defines } = parse(source, "t.html");
  const partial = (context, name, value) => {
    const { text, returned } = new Program(defines.get(name), options).execute(value, context);
    return returned === undefined ? html(text) : returned;
  };
  const table = new Map(Object.entries({ ...helpers, partial, ...functions }));
  const options = { escape: escapes, functions: table, lookup: (name) => defines.get(name) };
  return new Program(root, options).execute(fromPlain(dot), { templateState: new TemplateState(), ...context });
}

export const text = (source, dot) => execute(source, { dot }).text;
export const page = (source, dot) => execute(source, { dot, escapes: true }).text;
