import { Scratch } from "../go/values/scratch.ts";
import { GoObject, html, Safe, type Value } from "../go/values/value.ts";
import type { Position } from "../support/error.ts";
import type { ContentPage } from "./host.ts";
import { TextPosition } from "./position.ts";
import type { Call } from "./shortcode-parser.ts";

/** The dot of a shortcode's template. */
export class Shortcode extends GoObject {
  /** Set once the shortcodes within have run, which have this one as their parent. */
  inner = "";
  readonly #call: Call;
  readonly #page: ContentPage;
  readonly #parent: Shortcode | null;
  readonly #locate: () => Position;
  #store: Scratch | undefined;

  constructor(call: Call, page: ContentPage, parent: Shortcode | null, locate: () => Position) {
    super();
    this.#call = call;
    this.#page = page;
    this.#parent = parent;
    this.#locate = locate;
  }

  get typeName(): string {
    return "*hugolib.ShortcodeWithPage";
  }

  /** A missing parameter is "", but a key of the wrong kind, or any key where there are no parameters, gives nil. */
  Get(key: Value): Value {
    const { params } = this.#call.tag;
    if (Array.isArray(params)) return typeof key === "number" && params.length > 0 ? (params[key] ?? "") : null;
    const name = key instanceof Safe ? key.text : key;
    return typeof name === "string" ? (params.get(name) ?? "") : null;
  }

  Params(): Value {
    const { params } = this.#call.tag;
    // Hugo gives a nested shortcode without parameters no list at all.
    return this.#parent && Array.isArray(params) && params.length === 0 ? null : params;
  }

  IsNamedParams(): boolean {
    return !Array.isArray(this.#call.tag.params);
  }

  Inner(): Safe {
    return html(this.inner);
  }

  InnerDeindent(): Safe {
    const { indentation } = this.#call;
    const lines = this.inner.split("\n");
    return html(lines.map((line) => (line.startsWith(indentation) ? line.slice(indentation.length) : line)).join("\n"));
  }

  Name(): string {
    return this.#call.tag.name;
  }

  Ordinal(): number {
    return this.#call.ordinal;
  }

  Parent(): Value {
    return this.#parent;
  }

  Position(): TextPosition {
    return new TextPosition(this.#locate());
  }

  Page(): GoObject {
    return this.#page;
  }

  Site(): Value {
    return this.#page.Site();
  }

  Ref(options: Value): Value {
    return this.#page.reference(options, false, this.#locate);
  }

  RelRef(options: Value): Value {
    return this.#page.reference(options, true, this.#locate);
  }

  Store(): Scratch {
    this.#store ??= new Scratch();
    return this.#store;
  }

  Scratch(): Scratch {
    return this.Store();
  }
}
