/** Runs of lines, counted from 0, both ends included. A list in an attribute, such as `[2, "4-6"]`, becomes this. */
export type LineRanges = readonly (readonly [first: number, last: number])[];

/** To a template, every number here is a float. */
export type AttributeValue = string | number | boolean | LineRanges;
export type Attributes = ReadonlyMap<string, AttributeValue>;

export interface HookBase {
  /** Counts the elements of one kind in a document, from 0. */
  readonly ordinal: number;
  /** Where the element starts in the parsed source. */
  readonly offset: number;
  /** The path given to `wrapIncluded`, if the element came from another page. */
  readonly innerPage: string | undefined;
  /** Names are in lower case, and event handlers are left out. */
  readonly attributes: Attributes;
}

export interface LinkData extends HookBase {
  readonly destination: string;
  readonly title: string;
  /** HTML. */
  readonly text: string;
  readonly plainText: string;
}

export interface ImageData extends LinkData {
  readonly isBlock: boolean;
}

export interface HeadingData extends HookBase {
  readonly level: number;
  readonly anchor: string;
  /** HTML. */
  readonly text: string;
  readonly plainText: string;
}

export interface CodeBlockData extends HookBase {
  /** The language, or "". */
  readonly type: string;
  readonly inner: string;
  /** The attributes that are highlighting options, with their names as written. */
  readonly options: Attributes;
}

export interface BlockquoteData extends HookBase {
  readonly type: "regular" | "alert";
  readonly alertType: string;
  /** HTML. */
  readonly alertTitle: string;
  readonly alertSign: string;
  /** HTML. */
  readonly text: string;
}

export interface PassthroughData extends HookBase {
  readonly type: "inline" | "block";
  /** Without the delimiters. */
  readonly inner: string;
}

export interface TableCell {
  /** HTML. */
  readonly text: string;
  readonly alignment: "" | "left" | "center" | "right";
}

export interface TableData extends HookBase {
  readonly head: readonly (readonly TableCell[])[];
  readonly body: readonly (readonly TableCell[])[];
}

export interface HookData {
  link: LinkData;
  image: ImageData;
  heading: HeadingData;
  codeblock: CodeBlockData;
  blockquote: BlockquoteData;
  passthrough: PassthroughData;
  table: TableData;
}

export type HookKind = keyof HookData;

/** Gives the HTML for one element. */
export type Hook<Kind extends HookKind> = (data: HookData[Kind]) => string;

/**
 * Finds a hook by kind and variant. The variant is the `type` of a code block, blockquote or passthrough, and ""
 * for the rest. Where none is found, the element is written as Hugo writes it, tables and highlighted code included.
 */
export type Hooks = { readonly [Kind in HookKind]?: (variant: string) => Hook<Kind> | undefined };
