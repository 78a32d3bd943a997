import type { Position } from "../../support/error.ts";
import type { Value } from "../values/value.ts";

export interface Source {
  readonly file: string;
  readonly text: string;
}

/** A file's top level, or one of its `define`s. */
export interface Tree {
  readonly name: string;
  readonly source: Source;
  readonly body: readonly Statement[];
  /** How many variables an execution holds. `$` is in slot 0. */
  readonly slotCount: number;
}

/** Every node's `at` is its offset in the source. */
export type Statement =
  | { readonly kind: "text"; readonly at: number; readonly text: string }
  | { readonly kind: "action"; readonly at: number; readonly pipeline: Pipeline }
  | { readonly kind: "break" | "continue"; readonly at: number }
  | TemplateCall
  | Branch;

export interface TemplateCall {
  readonly kind: "template";
  readonly at: number;
  readonly name: string;
  readonly pipeline: Pipeline | undefined;
}

export interface Branch {
  readonly kind: "if" | "with" | "range";
  readonly at: number;
  readonly pipeline: Pipeline;
  readonly body: readonly Statement[];
  readonly otherwise: readonly Statement[];
}

export interface Variable {
  readonly kind: "variable";
  readonly at: number;
  readonly name: string;
  /** Undefined for a variable that Go rejects only when execution reaches it. */
  readonly slot: number | undefined;
}

export interface Pipeline {
  readonly kind: "pipeline";
  readonly at: number;
  /** The variables that it declares or assigns. */
  readonly targets: readonly Variable[];
  readonly commands: readonly Command[];
}

export interface Command {
  readonly head: Operand;
  readonly args: readonly Operand[];
}

export interface Field {
  readonly kind: "field";
  readonly at: number;
  readonly receiver: Operand;
  readonly name: string;
}

export type Operand =
  | { readonly kind: "dot"; readonly at: number }
  | { readonly kind: "constant"; readonly at: number; readonly value: Value }
  | { readonly kind: "function"; readonly at: number; readonly name: string }
  | Variable
  | Field
  | Pipeline;

export function positionAt({ file, text }: Source, at: number): Position {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end !== -1 && end < at; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return { file, line, column: at - lineStart + 1 };
}

/** `lower` or `strings.ToLower`, if the operand is written as a function's name. */
export function functionName(operand: Operand | undefined): string | undefined {
  if (operand?.kind === "function") return operand.name;
  if (operand?.kind !== "field" || operand.receiver.kind !== "function") return undefined;
  return `${operand.receiver.name}.${operand.name}`;
}

export const isBlank = (tree: Tree): boolean =>
  tree.body.every((node) => node.kind === "text" && node.text.trim() === "");
