import { stringify } from "./format.ts";
import { GoObject, type Value } from "./value.ts";

/** What `keyVals` makes, for the `namedSlices` of a search for related content. */
export class KeyValues extends GoObject {
  readonly Key: Value;
  readonly Values: readonly Value[];

  constructor(key: Value, values: readonly Value[]) {
    super();
    this.Key = key;
    this.Values = values;
  }

  get typeName(): string {
    return "types.KeyValues";
  }

  String(): string {
    return `${stringify(this.Key)}: ${stringify(this.Values)}`;
  }
}
