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

  /** `members` are from `membersOf`. */
  constructor(name: string, members: readonly [string, TemplateFunction<C>][], context: C) {
    super();
    this.typeName = `*${name}.Namespace`;
    for (const [member, run] of members) Reflect.set(this, member, run.bind(undefined, context));
  }
}

export const membersOf = <Run>(namespace: string, functions: ReadonlyMap<string, Run>): [string, Run][] =>
  [...functions].flatMap(([key, run]) =>
    key.startsWith(`${namespace}.`) ? [[key.slice(namespace.length + 1), run]] : [],
  );
