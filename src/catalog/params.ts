import { isDictionary, Params, type Value, type ValueMap } from "../go/values/value.ts";

/** The value of a key, or of a dotted path of keys. */
export function paramAt(params: ValueMap, key: string): Value {
  const whole = params.get(key);
  if (whole !== undefined || !key.includes(".")) return whole ?? null;
  let value: Value = params;
  for (const part of key.toLowerCase().split(".")) value = isDictionary(value) ? (value.get(part) ?? null) : null;
  return value;
}

/** Hugo answers `.Site.Params.mainSections` even where it is not set, but does not list it among the keys. */
export class SiteParams extends Params {
  readonly #mainSections: () => Value;

  constructor(params: ValueMap, mainSections: () => Value) {
    super(params);
    this.#mainSections = mainSections;
  }

  override get(key: string): Value | undefined {
    return super.get(key) ?? (/^mainsections$/i.test(key) ? this.#mainSections() : undefined);
  }
}
