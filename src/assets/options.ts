import { describe, toBool, toText, toTextList } from "../go/values/cast.ts";
import { sortedEntries } from "../go/values/member.ts";
import { isDictionary, Params, type Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";

export function entriesOf(value: Value | undefined): [string, Value][] {
  if (value === undefined || value === null) return [];
  if (!isDictionary(value)) throw new SiteError(`expected a map, such as \`dict\` makes, not ${describe(value)}`);
  return sortedEntries(value);
}

/** A function's map of options, whose names ignore case and whose values are cast as needed. */
export class Options extends Params {
  constructor(value: Value | undefined) {
    super(entriesOf(value));
  }

  text(name: string, fallback = ""): string {
    return toText(this.get(name) ?? "") || fallback;
  }

  flag(name: string, fallback = false): boolean {
    return toBool(this.get(name) ?? fallback);
  }

  list(name: string): string[] {
    return toTextList(this.get(name)).filter(Boolean);
  }

  table(name: string): Record<string, string> {
    return Object.fromEntries(entriesOf(this.get(name)).map(([key, value]) => [key, toText(value)]));
  }

  /** The first choice is the default. */
  choice<const Choice extends string>(name: string, choices: readonly [Choice, ...Choice[]]): Choice {
    const given = this.text(name, choices[0]).toLowerCase();
    const chosen = choices.find((choice) => choice === given);
    if (chosen === undefined) throw new SiteError(`${name} must be one of ${choices.join(", ")}, not "${given}"`);
    return chosen;
  }
}
