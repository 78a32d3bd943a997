import type { AttributeValue, TableCell } from "./hooks.ts";

/** Attributes with their names as written. */
export type WrittenAttributes = Map<string, AttributeValue>;

export interface LinkTarget {
  /** As written: escapes and entities are not resolved. */
  readonly destination: string;
  readonly title: string | undefined;
}

export type Inline =
  /** As written: escapes and entities are not resolved. */
  | { readonly type: "text"; readonly text: string }
  | { readonly type: "code" | "html" | "symbol"; readonly text: string }
  | { readonly type: "break"; readonly hard: boolean }
  | { readonly type: "span"; readonly tag: string; readonly children: Inline[]; readonly depth: number }
  | Link
  | { readonly type: "autolink"; readonly url: string; readonly text: string; readonly offset: number }
  | { readonly type: "emoji"; readonly name: string; readonly text: string }
  | { readonly type: "checkbox"; readonly checked: boolean }
  | { readonly type: "footnoteReference"; readonly number: number; readonly repeat: number }
  | Passthrough
  /** Where text from the page at `path` starts or, with no path, ends. */
  | { readonly type: "included"; readonly path: string | undefined };

export interface Link extends LinkTarget {
  readonly type: "link" | "image";
  readonly children: Inline[];
  readonly depth: number;
  readonly offset: number;
}

export interface Passthrough {
  readonly type: "passthrough";
  readonly isBlock: boolean;
  readonly text: string;
  readonly inner: string;
  readonly offset: number;
}

/** Inline content. Its tokens are filled in once the whole document's definitions are known. */
export interface Phrase {
  readonly text: string;
  /** Where each line of the text starts in the source. */
  readonly starts: readonly number[];
  tokens: Inline[];
}

interface Placed {
  offset: number;
  afterBlank?: boolean;
  attributes?: WrittenAttributes;
}

export interface Paragraph extends Placed {
  readonly type: "paragraph";
  readonly content: Phrase;
  /** Written without `<p>`, as in a tight list. */
  bare?: boolean;
}

export interface HeadingBlock extends Placed {
  readonly type: "heading";
  readonly level: number;
  readonly content: Phrase;
}

export interface Term extends Placed {
  readonly type: "term";
  readonly content: Phrase;
}

export interface Fence extends Placed {
  readonly type: "fence";
  readonly info: string;
  readonly text: string;
}

export interface List extends Placed {
  readonly type: "list";
  /** Undefined for a bullet list. */
  readonly start: number | undefined;
  children: Block[];
}

export interface Table extends Placed {
  readonly type: "table";
  /** The first row is the header. */
  readonly rows: { readonly content: Phrase; readonly alignment: TableCell["alignment"] }[][];
}

export interface Container extends Placed {
  readonly type: "blockquote" | "item" | "definitions" | "description";
  children: Block[];
}

export interface Footnote extends Placed {
  readonly type: "footnote";
  readonly label: string;
  children: Block[];
  references: number;
  /** From 1, in the order of first references. 0 while there is none. */
  number: number;
}

export type Block =
  | Paragraph
  | HeadingBlock
  | Term
  | Fence
  | List
  | Table
  | Container
  | Footnote
  | (Placed & { readonly type: "rule" | "attributes" | "linkDefinition" })
  /** An inline token that stands as a block. */
  | (Placed & { readonly type: "alone"; readonly token: Inline })
  | (Placed & { readonly type: "indentedCode"; readonly text: string })
  | (Placed & { readonly type: "rawHtml"; readonly text: string; readonly hasClosingLine: boolean });
