import { expect, test } from "vitest";
import { neededTables, Translator } from "../../src/functions/translator.ts";
import { fromPlain } from "../../src/go/values/cast.ts";
import { Float } from "../../src/go/values/value.ts";
import { pending } from "../../src/support/error.ts";
import { configFor, execute } from "./evaluate.ts";

const tables = [
  ["en", { hello: "Hello", description: { other: "About" } }],
  [
    "en",
    {
      hello: "Theme's",
      only: "English",
      posts: { one: "one {{ .Count }}", other: "other {{ .Count }}" },
      menu: { home: { other: "nested" } },
      lone: { one: "just one" },
      marks: { leftDelim: "<<", rightDelim: ">>", other: "{{x}} <<.>>" },
    },
  ],
  ["pl", { hello: "", posts: { one: "jeden", few: "kilka", many: "wiele", other: "inne" } }],
  ["de", { hello: "Hallo" }],
  ["de-CH", { hello: "Grüezi" }],
  [
    "xx",
    [
      { id: "hello", translation: "Hx" },
      { id: "posts", translation: { one: "x", other: "xs" } },
    ],
  ],
].map(([name, data]) => ({ name, data: fromPlain(data) }));

const translate = (config, id, argument = null) =>
  new Translator(tables, config).translate(id, fromPlain(argument), execute);

test.each([
  ["en", "hello", null, "Hello"],
  ["en", "HELLO", null, ""],
  ["en", "description", null, "About"],
  ["en", "menu.home", null, "nested"],
  ["en", "posts", 1, "one 1"],
  ["en", "posts", -1, "one -1"],
  ["en", "posts", 3, "other 3"],
  ["en", "posts", null, "other <no value>"],
  ["en", "posts", { Count: "1" }, "one 1"],
  ["en", "lone", 1, "just one"],
  ["en", "lone", 2, ""],
  ["en", "marks", 1, "{{x}} 1"],
  ["pl", "posts", 3, "kilka"],
  ["pl", "posts", 5, "wiele"],
  ["pl", "posts", new Float(1), "inne"],
  ["pl", "posts", { count: 1 }, "jeden"],
  ["pl", "hello", null, "Hello"],
  ["pl", "only", null, "English"],
  ["fr", "hello", null, "Hello"],
  ["xx", "hello", null, "Hx"],
  ["xx", "posts", 1, "x"],
])("in %s, %s with %j", (language, id, argument, expected) => {
  expect(translate(configFor(language), id, argument)).toBe(expected);
});

test("the locale's file comes before the language's", () => {
  const config = (locale) => configFor("de", { language: { key: "de", locale } });
  const names = ["de", "de-CH", "en", "en", "pl"];
  expect(translate(config("de-ch"), "hello")).toBe("Grüezi");
  expect(neededTables(names, config("de-ch"))).toEqual(["de-CH", "en", "en"]);
  expect(neededTables(names, config("de-AT"))).toEqual(["de", "en", "en"]);
  expect(neededTables(["en-US", "pl"], configFor("fr"), "en-US")).toEqual(["en-US"]);
});

test("a placeholder stands in for the default language's text", () => {
  expect(translate(configFor("pl", { enableMissingTranslationPlaceholders: true }), "only")).toBe("[i18n] only");
});

test("a translation that fails warns, but one that waits for storage is let through", () => {
  const translator = new Translator(tables, configFor("en"));
  const warnings = [];
  expect(translator.translate("posts", "1", execute, (warning) => warnings.push(warning))).toBe("");
  expect(warnings).toEqual([expect.stringContaining('"posts" failed')]);
  const waiting = () => {
    throw pending;
  };
  expect(() => translator.translate("posts", 1, waiting)).toThrow(pending);
});

test("a malformed file is named", () => {
  const table = { name: "en", data: ["stray"], file: "i18n/en.yaml" };
  expect(() => new Translator([table], configFor("en"))).toThrow("i18n/en.yaml: expected an id and a translation");
});
