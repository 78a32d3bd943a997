import { toInt } from "../go/values/cast.ts";
import { ItemList } from "../go/values/item-list.ts";
import { GoObject, html, type Safe, type Value, type ValueMap } from "../go/values/value.ts";
import { type Heading as HeadingData, tableOfContents } from "../markup/table-of-contents.ts";

/** A page's headings, as `.Fragments` gives them. */
export class Fragments extends GoObject {
  readonly identifiers: readonly string[];
  readonly #tree: readonly HeadingData[];
  readonly #headings: readonly Heading[];

  constructor(tree: readonly HeadingData[], identifiers: readonly string[]) {
    super();
    this.identifiers = identifiers;
    this.#tree = tree;
    this.#headings = tree.map((heading) => new Heading(heading));
  }

  get typeName(): string {
    return "*tableofcontents.Fragments";
  }

  /** The headings at any depth whose ids pass the test, in the page's order: `.HeadingsFiltered`. */
  filter(test: (id: string) => boolean): Heading[] {
    const flatten = (heading: Heading): Heading[] => [heading, ...heading.Headings().flatMap(flatten)];
    return this.#headings.flatMap(flatten).filter((heading) => heading.ID() !== "" && test(heading.ID()));
  }

  override toJson(): Value {
    return new Map<string, Value>([
      ["Headings", this.#headings],
      ["Identifiers", this.identifiers.length > 0 ? this.identifiers : null],
      ["HeadingsMap", this.HeadingsMap()],
    ]);
  }

  Headings(): readonly Heading[] {
    return this.#headings;
  }

  HeadingsMap(): ValueMap {
    return new Map(this.filter(() => true).map((heading) => [heading.ID(), heading]));
  }

  Identifiers(): Identifiers {
    return new Identifiers(this.identifiers);
  }

  ToHTML(startLevel: Value, endLevel: Value, ordered: Value): Safe {
    return html(tableOfContents(this.#tree, toInt(startLevel), toInt(endLevel), ordered === true));
  }
}

class Heading extends GoObject {
  readonly #heading: HeadingData;
  readonly #children: readonly Heading[];

  constructor(heading: HeadingData) {
    super();
    this.#heading = heading;
    this.#children = heading.headings.map((child) => new Heading(child));
  }

  get typeName(): string {
    return "*tableofcontents.Heading";
  }

  override toJson(): Value {
    return new Map<string, Value>([
      ["ID", this.ID()],
      ["Level", this.Level()],
      ["Title", this.Title()],
      ["Headings", this.#children.length > 0 ? this.#children : null],
    ]);
  }

  ID(): string {
    return this.#heading.id;
  }

  Level(): number {
    return this.#heading.level;
  }

  Title(): string {
    return this.#heading.title;
  }

  Headings(): readonly Heading[] {
    return this.#children;
  }

  IsZero(): boolean {
    return this.ID() === "" && this.Title() === "";
  }
}

class Identifiers extends ItemList<string> {
  get typeName(): string {
    return "collections.SortedStringSlice";
  }

  Contains(id: Value): boolean {
    return this.Count(id) > 0;
  }

  Count(id: Value): number {
    return this.items.filter((other) => other === id).length;
  }
}
