import { toText, tryText } from "../go/values/cast.ts";
import { GoMap, GoObject, isDictionary, isList, Params, type Value, type ValueMap } from "../go/values/value.ts";
import { namespace } from "./namespace.ts";
import { unmarshal } from "./transform/unmarshal.ts";

const httpMethod = /^(?:connect|delete|get|head|options|patch|post|put|trace)$/;
/** Go's lists, which are empty rather than nil when the document leaves them out. */
const listField = /^(?:AllOf|AnyOf|Enum|OneOf|Parameters|Tags)$/;
const schemaType = /^(?:array|boolean|integer|null|number|object|string)$/;

/** A schema's type, or its several types. */
class SchemaTypes extends GoObject {
  readonly typeName = "*openapi3.Types";
  readonly Slice: readonly string[];

  constructor(names: readonly string[]) {
    super();
    this.Slice = names;
  }

  Includes(name: Value): boolean {
    return this.Slice.includes(toText(name));
  }

  Is(name: Value): boolean {
    return this.Slice.length === 1 && this.Includes(name);
  }

  String(): string {
    return `[${this.Slice.join(" ")}]`;
  }
}

/** An object of the document. It answers to the field names of Hugo's Go types: `.OperationID` for `operationId`. */
class ApiObject extends GoMap {
  readonly typeName = "openapi3.T";
  readonly #data: ValueMap;
  readonly #root: ValueMap;
  readonly #isResolved: boolean;

  constructor(data: ValueMap, root: ValueMap, isResolved = false) {
    super();
    this.#isResolved = isResolved;
    this.#data = data;
    this.#root = root;
  }

  #wrap(value: Value | undefined): Value {
    if (isList(value)) return Array.from(value, (item) => this.#wrap(item));
    return value instanceof Map ? new ApiObject(value, this.#root) : (value ?? null);
  }

  get size(): number {
    return this.#data.size;
  }

  keys(): Iterable<string> {
    return this.#data.keys();
  }

  get(key: string): Value {
    const types = key === "Type" ? [this.#data.get("type")].flat().map((name) => tryText(name) ?? "") : [];
    if (types.length > 0 && types.every((name) => schemaType.test(name))) return new SchemaTypes(types);
    return this.#wrap(this.#data.get(key) ?? new Params(this.#data).get(key) ?? (listField.test(key) ? [] : null));
  }

  override toJson(): Value {
    return this.#data;
  }

  Map(): Value {
    return this;
  }

  Ref(): string {
    return toText(this.#data.get("$ref"));
  }

  /** What a reference points to, an example's value, or the entry with the given key. */
  Value(...[key]: Value[]): Value {
    if (key !== undefined) return this.get(toText(key));
    if (this.#isResolved && this.#data.has("value")) return this.get("value");
    const ref = this.Ref();
    if (!ref) return new ApiObject(this.#data, this.#root, true);
    if (!ref.startsWith("#/"))
      throw new Error(`Deckle does not follow $ref to other files (${ref}); bundle the document`);
    let target: Value | undefined = this.#root;
    for (const step of ref.slice(2).split("/")) {
      target = isDictionary(target) ? target.get(step.replaceAll("~1", "/").replaceAll("~0", "~")) : undefined;
    }
    return target instanceof Map ? new ApiObject(target, this.#root, true) : this.#wrap(target);
  }

  Operations(): ValueMap {
    const methods = [...this.keys()].filter((key) => httpMethod.test(key));
    return new Map(methods.map((method) => [method.toUpperCase(), this.get(method)]));
  }
}

export const openApiFunctions = namespace("openapi3", {
  Unmarshal: (_, resource) => {
    const document = unmarshal(resource, new Params());
    if (!(document instanceof Map)) throw new Error("the resource must hold an OpenAPI document in JSON or YAML");
    return new ApiObject(document, document);
  },
});
