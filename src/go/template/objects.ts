import { SiteError } from "../../support/error.ts";
import { GoObject, type Value } from "../values/value.ts";
import type { TemplateFunction } from "./state.ts";

class ErrorValue extends GoObject {
  readonly #error: unknown;

  constructor(error: unknown) {
    super();
    this.#error = error;
  }

  get typeName(): string {
    return "*template.TryError";
  }

  get Err(): Value {
    return this;
  }

  /** The error as it was before it got a position. */
  get Cause(): Value {
    const error = this.#error;
    if (!(error instanceof SiteError)) return this;
    return new ErrorValue(error.cause ?? error.reason);
  }

  Error(): string {
    return this.#error instanceof Error ? this.#error.message : String(this.#error);
  }

  String(): string {
    return this.Error();
  }
}

/** What `try` gives. */
export class Attempt extends GoObject {
  readonly Value: Value;
  readonly Err: Value;

  constructor(value: Value, error?: unknown) {
    super();
    this.Value = value;
    this.Err = error === undefined ? null : new ErrorValue(error);
  }

  get typeName(): string {
    return "template.TryValue";
  }
}

/** A namespace held as a value, as in `$s := strings`. */
export class Namespace<C> extends GoObject {
  readonly typeName: string;

  constructor(name: string, functions: ReadonlyMap<string, TemplateFunction<C>>, context: C) {
    super();
    this.typeName = `*${name}.Namespace`;
    for (const [key, run] of functions) {
      if (key.startsWith(`${name}.`)) Reflect.set(this, key.slice(name.length + 1), run.bind(undefined, context));
    }
  }
}
