import { type Position, SiteError } from "../../support/error.ts";
import { type Command, functionName, type Operand, positionAt, type Statement, type Tree } from "./ast.ts";
import { isKnownName, unknownFunction } from "./names.ts";

interface Trees {
  readonly root: Tree;
  readonly defines: ReadonlyMap<string, Tree>;
}

type CommandVisitor = (command: Command, stage: number) => void;

function visitOperand(operand: Operand, visit: CommandVisitor): void {
  if (operand.kind === "field") visitOperand(operand.receiver, visit);
  if (operand.kind !== "pipeline") return;
  for (const [stage, command] of operand.commands.entries()) {
    visit(command, stage);
    visitOperand(command.head, visit);
    for (const arg of command.args) visitOperand(arg, visit);
  }
}

function forEachCommand(body: readonly Statement[], visit: CommandVisitor): void {
  for (const node of body) {
    if ("pipeline" in node && node.pipeline) visitOperand(node.pipeline, visit);
    if (!("body" in node)) continue;
    forEachCommand(node.body, visit);
    forEachCommand(node.otherwise, visit);
  }
}

/** Visits each link of a chain such as `site.Params.x`. */
export function forEachOperand(tree: Tree, visit: (operand: Operand) => void): void {
  const visitChain = (operand: Operand): void => {
    if (operand.kind === "field") visitChain(operand.receiver);
    visit(operand);
  };
  forEachCommand(tree.body, ({ head, args }) => {
    visitChain(head);
    args.forEach(visitChain);
  });
}

export interface NameUse {
  readonly kind: "function" | "field";
  /** `site.Author.name` gives the functions `site` and `site.Author`, and the fields `Author` and `name`. */
  readonly name: string;
  /** For a field, the name before it: `Site` in `.Site.Author`, `site` in `site.Author`. */
  readonly receiver: string | undefined;
  position(): Position;
}

/** Every use of a function or field, for warnings at publish. */
export function usedNames({ root, defines }: Trees): NameUse[] {
  const uses: NameUse[] = [];
  for (const tree of [root, ...defines.values()]) {
    forEachOperand(tree, (operand) => {
      const position = (): Position => positionAt(tree.source, operand.at);
      const name = functionName(operand);
      if (name) uses.push({ kind: "function", name, receiver: undefined, position });
      if (operand.kind !== "field") return;
      const receiver = "name" in operand.receiver ? operand.receiver.name : undefined;
      uses.push({ kind: "field", name: operand.name, receiver, position });
    });
  }
  return uses;
}

/**
 * Throws for the first unknown function. As in Hugo, an unknown member of a known namespace fails only when it is
 * called, so a theme can guard it with a version check.
 */
export function checkFunctions(template: Trees, functions: ReadonlyMap<string, unknown>): void {
  const checked = new Set<string>();
  for (const { kind, name, position } of usedNames(template)) {
    if (kind !== "function" || name.includes(".") || checked.has(name)) continue;
    if (!isKnownName(name, functions)) throw new SiteError(unknownFunction(name, functions), position());
    checked.add(name);
  }
}
