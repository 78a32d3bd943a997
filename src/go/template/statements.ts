import { typeName } from "../values/format.ts";
import { LongText } from "../values/long-text.ts";
import { sortedKeys } from "../values/member.ts";
import { isTruthy } from "../values/truth.ts";
import { html, isDictionary, isList, type List, type Value } from "../values/value.ts";
import { type Branch, type Command, functionName, type Pipeline, type Statement, type Tree } from "./ast.ts";
import { printable } from "./builtins.ts";
import type { Escaping } from "./escape/analysis.ts";
import { asAttributeName } from "./escape/filters.ts";
import { type Filter, printer, withOwnEscaper } from "./escape/printer.ts";
import { Expressions } from "./expressions.ts";
import type { Decorated, Evaluate, Execution, TemplateContext, TemplateFunction } from "./state.ts";
import { checkSize, countStep, Frame, locate } from "./state.ts";

const TURNS_BETWEEN_JOINS = 1000;

/** Why a list of statements stopped early. */
type Exit = undefined | "break" | "continue" | "return";

export type Run<C extends TemplateContext> = (frame: Frame<C>, dot: Value) => Exit;

/** Runs a tree in a frame of its own. */
export type Routine<C extends TemplateContext> = (frame: Frame<C>, dot: Value) => Execution;

/** What compiling one tree needs from the rest of its program. */
export interface Linker<C extends TemplateContext> {
  readonly functions: ReadonlyMap<string, TemplateFunction<C>>;
  /** The template that this call names, escaped for the place of the call. */
  callee(
    name: string,
    escaping: Escaping | undefined,
    call: Statement,
  ): { tree: Tree; routine: Routine<C> } | undefined;
  /** A block that runs apart from the text around it. */
  detached(tree: Tree): Routine<C>;
}

const partialFunctions = new Set(["partial", "partialCached", "partials.Include", "partials.IncludeCached"]);

function loneCommand({ commands }: Pipeline): Command | undefined {
  const command = commands.length === 1 ? commands[0] : undefined;
  return command?.head.kind === "pipeline" ? loneCommand(command.head) : command;
}

function option(options: Value, name: string): Value {
  if (!isDictionary(options)) return null;
  const key = [...options.keys()].find((candidate) => candidate.toLowerCase() === name);
  return options.get(key ?? name) ?? null;
}

/** What `range` visits. The keys are positions unless they are given. */
function itemsOf(value: Value): { items: Pick<List, "length" | "at">; keys?: readonly string[] } | undefined {
  if (isList(value)) return { items: value };
  if (value === null) return { items: [] };
  if (typeof value === "number" || typeof value === "bigint")
    return { items: { length: Number(value), at: (index) => index } };
  if (!isDictionary(value)) return undefined;
  const keys = sortedKeys(value);
  return { items: keys.map((key) => value.get(key) ?? null), keys };
}

/** Turns the statements of one tree into closures. */
export class Statements<C extends TemplateContext> {
  readonly #tree: Tree;
  readonly #escaping: Escaping | undefined;
  readonly #linker: Linker<C>;
  readonly #expressions: Expressions<C>;

  constructor(tree: Tree, escaping: Escaping | undefined, linker: Linker<C>) {
    this.#tree = tree;
    this.#escaping = escaping;
    this.#linker = linker;
    this.#expressions = new Expressions(tree.source, linker.functions);
  }

  list(nodes: readonly Statement[]): Run<C> {
    // Text is written by the list itself, which saves a call for each piece.
    const texts = [""];
    const runs: Run<C>[] = [];
    for (const node of nodes) {
      if (node.kind === "text") texts[runs.length] += this.#escaping?.texts.get(node) ?? node.text;
      else texts[runs.push(this.#statement(node))] = "";
    }
    const { length } = runs;
    if (length === 1 && texts.every((text) => text === "")) return runs[0] as Run<C>;
    return (frame, dot) => {
      for (let at = 0; ; at++) {
        const text = texts[at];
        if (text !== "") frame.output += text;
        if (at === length) return undefined;
        const exit = (runs[at] as Run<C>)(frame, dot);
        if (exit !== undefined) return exit;
      }
    };
  }

  /** Most branches of a theme never run for a given site, so each is compiled when it first does. */
  #lazyList(nodes: readonly Statement[]): Run<C> {
    if (nodes.length === 0) return () => undefined;
    let run: Run<C> | undefined;
    return (frame, dot) => {
      run ??= this.list(nodes);
      return run(frame, dot);
    };
  }

  #statement(node: Exclude<Statement, { kind: "text" }>): Run<C> {
    switch (node.kind) {
      case "break":
      case "continue":
        return () => node.kind;
      case "action":
        return this.#action(node, node.pipeline);
      case "template":
        return this.#call(node, node.name, node.pipeline);
      case "range":
        return this.#range(node);
      case "if":
        return this.#conditional(node);
      case "with": {
        const command = loneCommand(node.pipeline);
        const name = functionName(command?.head) ?? "";
        if (command && name === "templates.Defer") return this.#deferred(node, command);
        return partialFunctions.has(name) ? this.#decorator(node) : this.#conditional(node);
      }
    }
  }

  #filters(node: Statement): readonly Filter[] | undefined {
    return this.#escaping?.filters.get(node);
  }

  #write(at: number, evaluate: Evaluate<C>, filters: readonly Filter[] | undefined): Run<C> {
    const print = filters ? printer(filters) : printable;
    const { source } = this.#tree;
    return (frame, dot) => {
      const value = evaluate(frame, dot);
      if (!filters && value instanceof LongText && frame.writeLong(value)) return undefined;
      try {
        frame.output += print(value);
      } catch (error) {
        throw locate(error, source, at);
      }
      return undefined;
    };
  }

  #action(node: Statement, pipeline: Pipeline): Run<C> {
    if (functionName(pipeline.commands.at(-1)?.head) === "return") {
      const value = this.#expressions.returned(pipeline.commands);
      return (frame, dot) => {
        frame.returned = value?.(frame, dot);
        return "return";
      };
    }
    if (pipeline.targets.length > 0) {
      const evaluate = this.#expressions.pipeline(pipeline);
      return (frame, dot) => void evaluate(frame, dot);
    }
    const { commands, filters } = withOwnEscaper(pipeline.commands, this.#filters(node));
    return this.#write(node.at, this.#expressions.commands(commands), filters);
  }

  #conditional(node: Branch): Run<C> {
    const movesDot = node.kind === "with";
    const test = movesDot ? this.#expressions.pipeline(node.pipeline) : this.#expressions.condition(node.pipeline);
    let body: Run<C> | undefined;
    const otherwise = node.otherwise.length > 0 ? this.#lazyList(node.otherwise) : undefined;
    return (frame, dot) => {
      const value = test(frame, dot);
      if (!isTruthy(value)) return otherwise?.(frame, dot);
      body ??= this.list(node.body);
      return body(frame, movesDot ? value : dot);
    };
  }

  #range({ at, pipeline, ...node }: Branch): Run<C> {
    const evaluate = this.#expressions.commands(pipeline.commands);
    const [storeItem, storeKey] = pipeline.targets.map((target) => this.#expressions.store(target)).reverse();
    const body = this.list(node.body);
    const otherwise = this.#lazyList(node.otherwise);
    const { source } = this.#tree;
    return (frame, dot) => {
      const value = evaluate(frame, dot);
      const visited = itemsOf(value);
      if (!visited) throw locate(`range needs a list, a map or a whole number, not ${typeName(value)}`, source, at);
      const { items, keys } = visited;
      const { length } = items;
      if (length <= 0) {
        storeKey?.(frame, value);
        storeItem?.(frame, value);
        return otherwise(frame, dot);
      }
      for (let index = 0; index < length; index++) {
        countStep(frame.state, source, at);
        const item = items.at(index) ?? null;
        storeKey?.(frame, keys?.[index] ?? index);
        storeItem?.(frame, item);
        const exit = body(frame, item);
        checkSize(frame.length, source, at);
        if (index % TURNS_BETWEEN_JOINS === TURNS_BETWEEN_JOINS - 1) frame.setAside();
        if (exit === "break") break;
        if (exit === "return") return exit;
      }
      return undefined;
    };
  }

  #call(node: Statement, name: string, pipeline: Pipeline | undefined): Run<C> {
    const evaluate = pipeline && this.#expressions.pipeline(pipeline);
    let callee: ReturnType<Linker<C>["callee"]>;
    return (frame, dot) => {
      callee ??= this.#linker.callee(name, this.#escaping, node);
      if (!callee)
        throw locate(`there is no template "${name}"; define it, or check its name`, this.#tree.source, node.at);
      const argument = evaluate ? evaluate(frame, dot) : null;
      const { text, returned } = callee.routine(new Frame(frame.context, new Array(callee.tree.slotCount)), argument);
      frame.output += text;
      if (returned === undefined) return undefined;
      frame.returned = returned;
      return "return";
    };
  }

  /** The block as a template of its own, which still sees the variables around it. */
  #detach(node: Branch): (frame: Frame<C>, dot: Value) => Execution {
    let routine: Routine<C> | undefined;
    return (frame, dot) => {
      routine ??= this.#linker.detached({ ...this.#tree, body: node.body });
      return routine(new Frame(frame.context, frame.slots.slice()), dot);
    };
  }

  /** `with partial`: an ordinary `with`, unless the partial runs the block through `inner`. */
  #decorator(node: Branch): Run<C> {
    const evaluate = this.#expressions.pipeline(node.pipeline);
    const body = this.#lazyList(node.body);
    const otherwise = this.#lazyList(node.otherwise);
    const writeDot = this.#write(node.at, (_, dot) => dot, this.#filters(node));
    const isInTag = this.#filters(node)?.[0] === asAttributeName;
    const block = this.#detach(node);
    return (frame, dot) => {
      const run = (inner: Value): Value => {
        const { text, returned } = block(frame, inner);
        if (returned !== undefined) return returned;
        return this.#escaping ? html(text) : text;
      };
      const decorated: Decorated = { outer: frame.state.decorated, dot, run, wasRun: false };
      frame.state.decorated = decorated;
      let value: Value;
      try {
        value = evaluate(frame, dot);
      } finally {
        frame.state.decorated = decorated.outer;
      }
      if (isTruthy(value)) return decorated.wasRun ? writeDot(frame, value) : body(frame, value);
      // Hugo prints an empty string here, which among a tag's attributes shows as a rejected name.
      if (isInTag) writeDot(frame, "");
      return otherwise(frame, dot);
    };
  }

  #deferred(node: Branch, { args }: Command): Run<C> {
    const evaluate = this.#expressions.commands(args.slice(0, 1).map((head) => ({ head, args: [] })));
    const block = this.#detach(node);
    const place = `${this.#tree.source.file}:${node.at}`;
    return (frame, dot) => {
      const options = evaluate(frame, dot);
      const key = option(options, "key");
      const run = (): string => block(frame, option(options, "data")).text;
      frame.output += frame.context.defer?.(isTruthy(key) ? `${place}:${printable(key)}` : undefined, run) ?? run();
      return undefined;
    };
  }
}
