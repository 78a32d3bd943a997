import { tryText } from "./cast.ts";
import { GoObject, type Value } from "./value.ts";

const partsOf = (text: string): number[] =>
  text
    .replace(/^v/, "")
    .split(".")
    .map((part) => Number.parseInt(part, 10) || 0);

/** A version such as "0.146.2", which compares by its numbers and not as text. */
export class Version extends GoObject {
  readonly #text: string;

  constructor(text: string) {
    super();
    this.#text = text;
  }

  get typeName(): string {
    return "version.VersionString";
  }

  compareTo(other: Value): number {
    const [mine, theirs] = [partsOf(this.#text), partsOf(tryText(other) ?? "")];
    return [0, 1, 2].map((at) => (mine[at] ?? 0) - (theirs[at] ?? 0)).find((difference) => difference !== 0) ?? 0;
  }

  override equals(other: Value): boolean {
    return this.compareTo(other) === 0;
  }

  override primitive(): string {
    return this.#text;
  }

  String(): string {
    return this.#text;
  }
}
