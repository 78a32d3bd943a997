import { Float, GoObject, html, type Safe, type Value, type ValueMap } from "../go/values/value.ts";
import type {
  Attributes,
  AttributeValue,
  Hook,
  HookBase,
  HookData,
  Hooks,
  TableCell,
} from "../markup/markdown/index.ts";
import type { ContentHost, HookKind } from "./host.ts";
import { type Locate, TextPosition } from "./position.ts";

interface Surroundings {
  readonly host: ContentHost;
  readonly locate: Locate;
}

/** Connects Markdown's hooks to the site's templates. */
export function templateHooks(surroundings: Surroundings): Hooks {
  const connect =
    <Kind extends HookKind>(kind: Kind, Context: new (data: HookData[Kind], surroundings: Surroundings) => GoObject) =>
    (variant: string): Hook<Kind> | undefined => {
      const template = surroundings.host.hook(kind, variant);
      return template && ((data) => template.execute(new Context(data, surroundings)));
    };
  return {
    link: connect("link", LinkContext),
    image: connect("image", ImageContext),
    heading: connect("heading", HeadingContext),
    codeblock: connect("codeblock", CodeBlockContext),
    blockquote: connect("blockquote", BlockquoteContext),
    passthrough: connect("passthrough", PassthroughContext),
    table: connect("table", TableContext),
  };
}

function attributeValue(value: AttributeValue): Value {
  return typeof value === "number" ? new Float(value) : value;
}

function attributeMap(attributes: Attributes): ValueMap {
  return new Map(Array.from(attributes, ([name, value]) => [name, attributeValue(value)]));
}

abstract class HookContext<Data extends HookBase> extends GoObject {
  readonly data: Data;
  readonly #surroundings: Surroundings;

  constructor(data: Data, surroundings: Surroundings) {
    super();
    this.data = data;
    this.#surroundings = surroundings;
  }

  Attributes(): ValueMap {
    return attributeMap(this.data.attributes);
  }

  Ordinal(): number {
    return this.data.ordinal;
  }

  Page(): GoObject {
    return this.#surroundings.host.page;
  }

  PageInner(): GoObject {
    const path = this.data.innerPage;
    return (path !== undefined && this.#surroundings.host.pageAt(path)) || this.Page();
  }

  Position(): TextPosition {
    return new TextPosition(this.#surroundings.locate(this.data.offset));
  }
}

class LinkContext<Data extends HookData["link"]> extends HookContext<Data> {
  get typeName(): string {
    return "goldmark.linkContext";
  }

  Destination(): string {
    return this.data.destination;
  }

  Title(): string {
    return this.data.title;
  }

  Text(): Safe {
    return html(this.data.text);
  }

  PlainText(): string {
    return this.data.plainText;
  }
}

class ImageContext extends LinkContext<HookData["image"]> {
  override get typeName(): string {
    return "goldmark.imageLinkContext";
  }

  IsBlock(): boolean {
    return this.data.isBlock;
  }
}

class HeadingContext extends HookContext<HookData["heading"]> {
  get typeName(): string {
    return "goldmark.headingContext";
  }

  Anchor(): string {
    return this.data.anchor;
  }

  Level(): number {
    return this.data.level;
  }

  Text(): Safe {
    return html(this.data.text);
  }

  PlainText(): string {
    return this.data.plainText;
  }
}

/** Exported for `transform.HighlightCodeBlock`, which takes one. */
export class CodeBlockContext extends HookContext<HookData["codeblock"]> {
  get typeName(): string {
    return "*codeblocks.codeBlockContext";
  }

  Type(): string {
    return this.data.type;
  }

  Inner(): string {
    return this.data.inner;
  }

  Options(): ValueMap {
    return attributeMap(this.data.options);
  }
}

class BlockquoteContext extends HookContext<HookData["blockquote"]> {
  get typeName(): string {
    return "*blockquotes.blockquoteContext";
  }

  Type(): string {
    return this.data.type;
  }

  Text(): Safe {
    return html(this.data.text);
  }

  AlertType(): string {
    return this.data.alertType;
  }

  AlertTitle(): Safe {
    return html(this.data.alertTitle);
  }

  AlertSign(): string {
    return this.data.alertSign;
  }
}

class PassthroughContext extends HookContext<HookData["passthrough"]> {
  get typeName(): string {
    return "*passthrough.passthroughContext";
  }

  Type(): string {
    return this.data.type;
  }

  Inner(): string {
    return this.data.inner;
  }
}

class TableContext extends HookContext<HookData["table"]> {
  get typeName(): string {
    return "*tables.tableContext";
  }

  THead(): Value {
    return this.data.head.map((row) => row.map((cell) => new Cell(cell)));
  }

  TBody(): Value {
    return this.data.body.map((row) => row.map((cell) => new Cell(cell)));
  }
}

class Cell extends GoObject {
  readonly #cell: TableCell;

  constructor(cell: TableCell) {
    super();
    this.#cell = cell;
  }

  get typeName(): string {
    return "hooks.TableCell";
  }

  Text(): Safe {
    return html(this.#cell.text);
  }

  Alignment(): string {
    return this.#cell.alignment;
  }
}
