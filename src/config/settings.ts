import { describe, toBool, toFloat, toText } from "../go/values/cast.ts";
import { isList, Params, type Value } from "../go/values/value.ts";
import { closestName } from "../support/closest.ts";
import { SiteError } from "../support/error.ts";

export const MERGE_KEY = "_merge";

/** A fault in one setting. Whoever knows the files finds its line by its keys. */
export class SettingError extends SiteError {
  readonly keys: readonly string[];

  constructor(keys: readonly string[], problem: string) {
    super(`${keys.join(".")} ${problem}`);
    this.keys = keys;
  }
}

export function didYouMean(typed: string, known: Iterable<string>): string {
  const names = [...known];
  const guess = closestName(typed, names);
  return guess ? `did you mean ${guess}?` : `use one of ${names.join(", ")}`;
}

/** A value somewhere in the configuration, read as loosely as Hugo reads it. */
export class Setting {
  readonly value: Value | undefined;
  readonly keys: readonly string[];

  constructor(value: Value | undefined, keys: readonly string[] = []) {
    this.value = value ?? undefined;
    this.keys = keys;
  }

  get isSet(): boolean {
    return this.value !== undefined;
  }

  get isTable(): boolean {
    return this.value instanceof Map;
  }

  /** The last of its keys. */
  get name(): string {
    return this.keys.at(-1) ?? "";
  }

  /** Keys ignore case, and may be joined by dots. */
  at(path: string): Setting {
    return path.split(".").reduce<Setting>((setting, key) => setting.#child(key), this);
  }

  #child(key: string): Setting {
    const table = this.value instanceof Params ? this.value : this.value instanceof Map && new Params(this.value);
    return new Setting(table ? table.get(key) : undefined, [...this.keys, key]);
  }

  /** This one if it is set, or else the other. */
  or(other: Setting): Setting {
    return this.isSet ? this : other;
  }

  error(problem: string): SettingError {
    return new SettingError(this.keys, problem);
  }

  text(fallback = ""): string {
    return this.#read(fallback, toText, "text");
  }

  flag(fallback = false): boolean {
    return this.#read(fallback, (value) => value !== "" && toBool(value), "true or false");
  }

  decimal(fallback = 0): number {
    return this.#read(fallback, toFloat, "a number");
  }

  integer(fallback = 0): number {
    return Math.trunc(this.decimal(fallback));
  }

  /** A lone value is a list of one. */
  items(): Setting[] {
    if (this.value === undefined || (this.isTable && this.entries().length === 0)) return [];
    const values = isList(this.value) ? [...this.value] : [this.value];
    return values.map((value) => new Setting(value, this.keys)).filter((item) => item.isSet);
  }

  texts(fallback: readonly string[] = []): readonly string[] {
    return this.isSet ? this.items().map((item) => item.text()) : fallback;
  }

  lowerTexts(): string[] {
    return this.texts().map((text) => text.toLowerCase());
  }

  /** The settings in a table. */
  entries(): Setting[] {
    if (!(this.value instanceof Map)) return [];
    return [...this.value]
      .filter(([key]) => key !== MERGE_KEY)
      .map(([key, value]) => new Setting(value, [...this.keys, key.toLowerCase()]));
  }

  /** Anything but one of these, in any case, means the first. */
  choice<Choice extends string>(...choices: [Choice, ...Choice[]]): Choice {
    return choices.find((choice) => choice === this.text().toLowerCase()) ?? choices[0];
  }

  /** As `choice`, but anything else is an error. */
  strictChoice<Choice extends string>(...choices: [Choice, ...Choice[]]): Choice {
    const choice = this.choice(...choices);
    const text = this.text();
    if (text === "" || text.toLowerCase() === choice) return choice;
    throw this.error(`cannot be "${text}": ${didYouMean(text, choices)}`);
  }

  /** Overlays defaults with this table. Each default also tells the type of its setting; lists are of text. */
  over<Shape extends object>(defaults: Shape): Shape {
    if (this.value === undefined) return defaults;
    if (!this.isTable && this.keys.length > 1 && this.items().length > 0) {
      throw this.error(`must be a table of settings, such as ${Object.keys(defaults)[0]}`);
    }
    const entries = Object.entries(defaults).map(([key, fallback]) => [key, this.#child(key).#like(fallback)]);
    return Object.fromEntries(entries);
  }

  #like(fallback: unknown): unknown {
    if (typeof fallback === "boolean") return this.flag(fallback);
    if (typeof fallback === "number") return this.integer(fallback);
    if (typeof fallback === "string") return this.text(fallback);
    return Array.isArray(fallback) ? this.texts(fallback) : this.over(fallback as object);
  }

  #read<T>(fallback: T, convert: (value: Value) => T, wanted: string): T {
    if (this.value === undefined) return fallback;
    try {
      return convert(this.value);
    } catch {
      throw this.error(`must be ${wanted}, not ${describe(this.value)}`);
    }
  }
}
