import type { SiteConfig } from "../config/types.ts";
import { languageOf } from "../go/text/locale.ts";
import { describe, isText, parseDecimal, toText, tryText, unwrap } from "../go/values/cast.ts";
import { entriesOf, lookupMember } from "../go/values/member.ts";
import { Float, GoObject, isDictionary, isList, Params, type Value } from "../go/values/value.ts";
import { SiteError, type Warn } from "../support/error.ts";
import { memoize } from "../support/memo.ts";

export interface TranslationTable {
  /** The file's name without its extension, such as "en-us". */
  readonly name: string;
  readonly data: Value;
  /** For errors. */
  readonly file?: string;
}

export type TranslatorConfig = Pick<SiteConfig, "defaultContentLanguage" | "enableMissingTranslationPlaceholders"> & {
  readonly language: Pick<SiteConfig["language"], "key" | "locale">;
};

/** A text for each plural form, and the other reserved keys. */
type Message = Params;

const reservedKey = /^(?:id|description|hash|leftdelim|rightdelim|zero|one|two|few|many|other|translation)$/i;
const pluralForms = ["zero", "one", "two", "few", "many", "other"];

const normalName = (name: string): string => name.toLowerCase().replaceAll("_", "-");

/**
 * Which of a site's translation files a language needs: its own, then the default language's. The names come back
 * as they were given. A language without a file takes that of the default language's locale, if one is passed.
 */
export function neededTables(names: readonly string[], config: TranslatorConfig, defaultLocale = ""): string[] {
  const needed = chooseTables(names, config, defaultLocale);
  return names.filter((name) => needed.includes(normalName(name)));
}

function chooseTables(names: readonly string[], config: TranslatorConfig, defaultLocale: string): [string, string] {
  const present = new Set(names.map(normalName));
  const fallback = normalName(config.defaultContentLanguage);
  const wanted = [config.language.locale, config.language.key, defaultLocale].map(normalName);
  return [wanted.find((name) => present.has(name)) ?? fallback, fallback];
}

function readMessage(fields: readonly [string, Value][]): Message {
  const message = new Params(fields);
  // The old form: [{ id, translation }], where the translation is a text or its plural forms.
  const translation = message.get("translation");
  if (translation === undefined) return message;
  return isDictionary(translation)
    ? new Params([...message, ...entriesOf(translation)])
    : message.set("other", translation);
}

function* readMessages(data: Value, path: readonly string[], file: string): Generator<[string, Message]> {
  if (isList(data)) {
    for (const item of data) {
      if (!isDictionary(item)) throw new SiteError(`expected an id and a translation, not ${describe(item)}`, { file });
      const message = readMessage(entriesOf(item));
      yield [[...path, toText(message.get("id"))].join("."), message];
    }
  } else if (isDictionary(data)) {
    const fields = entriesOf(data);
    if (path.length > 0 && fields.some(([key, value]) => reservedKey.test(key) && isText(value))) {
      yield [path.join("."), readMessage(fields)];
    } else {
      for (const [key, value] of fields) yield* readMessages(value, [...path, key], file);
    }
  } else if (data !== null) {
    yield [path.join("."), new Params([["other", data]])];
  }
}

/** The number that picks a plural form, as it is written: 1 and 1.0 take different forms. */
function countOf(argument: Value): string | undefined {
  const member = isDictionary(argument)
    ? new Params(entriesOf(argument)).get("count")
    : lookupMember(argument, "Count");
  const count = unwrap(member ?? argument);
  const text = tryText(count);
  if (text === undefined || parseDecimal(text) === undefined) return undefined;
  return count instanceof Float && !text.includes(".") ? `${text}.0` : text;
}

const pluralRules = memoize(
  (locale: string, decimals: number) => new Intl.PluralRules(locale, { minimumFractionDigits: decimals }),
);

function pluralForm(count: string, tableName: string): string {
  const locale = tableName === "pt-pt" ? tableName : languageOf(tableName);
  const decimals = Math.min(count.split(".")[1]?.length ?? 0, 20);
  const number = Math.abs(Number(count));
  if (locale === "en") return number === 1 && decimals === 0 ? "one" : "other";
  return pluralRules(locale, decimals).select(number);
}

/** An int that is passed to a translation is both `.` and `.Count`. */
class IntCount extends GoObject {
  readonly Count: number;

  constructor(count: number) {
    super();
    this.Count = count;
  }

  get typeName(): string {
    return "i18n.intCount";
  }

  override primitive(): number {
    return this.Count;
  }
}

/** Rewrites a text that has delimiters of its own into an ordinary template. */
function withUsualDelimiters(text: string, message: Message): string {
  const left = toText(message.get("leftdelim")) || "{{";
  const right = toText(message.get("rightdelim")) || "}}";
  if (left === "{{" && right === "}}") return text;
  const quote = (literal: string) => literal.replaceAll("{", '{{"{"}}');
  const [start = "", ...actions] = text.split(left);
  return actions.reduce((source, part) => {
    const [action, ...rest] = part.split(right);
    return `${source}{{${action}}}${quote(rest.join(right))}`;
  }, quote(start));
}

/** One language's translations. */
export class Translator {
  readonly #tables: readonly { name: string; messages: ReadonlyMap<string, Message> }[];
  readonly #placeholders: boolean;

  /** The tables come highest priority first: the project's, then each theme's. */
  constructor(tables: readonly TranslationTable[], config: TranslatorConfig, defaultLocale = "") {
    const names = tables.map(({ name }) => name);
    const chosen = new Set(chooseTables(names, config, defaultLocale));
    this.#placeholders = config.enableMissingTranslationPlaceholders;
    this.#tables = [...chosen].slice(0, this.#placeholders ? 1 : 2).map((name) => {
      const layers = tables.filter((table) => normalName(table.name) === name).reverse();
      const messages = layers.flatMap(({ data, file = `i18n/${name}` }) => [...readMessages(data, [], file)]);
      return { name, messages: new Map(messages) };
    });
  }

  /** `execute` runs a text template. As in Hugo, one that fails gives a warning, and no translation. */
  translate(id: string, argument: Value, execute: (source: string, dot: Value) => string, warn?: Warn): string {
    const source = this.#find(id, argument);
    if (source !== undefined) {
      if (!source.includes("{{")) return source;
      try {
        return execute(source, typeof argument === "number" ? new IntCount(argument) : argument);
      } catch (error) {
        if (!(error instanceof SiteError)) throw error;
        warn?.(`the translation of "${id}" failed: ${error.reason}`);
      }
    }
    return this.#placeholders ? `[i18n] ${id}` : "";
  }

  #find(id: string, argument: Value): string | undefined {
    for (const { name, messages } of this.#tables) {
      const message = messages.get(id);
      if (!message || !pluralForms.some((form) => message.get(form))) continue;
      const count = countOf(argument);
      const text = (count !== undefined && message.get(pluralForm(count, name))) || message.get("other");
      return text ? withUsualDelimiters(toText(text), message) : undefined;
    }
    return undefined;
  }
}
