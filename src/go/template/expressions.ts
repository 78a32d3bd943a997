import { Pending } from "../../support/error.ts";
import { isExported, memberReader, readMember, tooFewArguments } from "../values/member.ts";
import { isTruthy } from "../values/truth.ts";
import { GoObject, type Value } from "../values/value.ts";
import {
  type Command,
  type Field,
  functionName,
  type Operand,
  type Pipeline,
  type Source,
  type Variable,
} from "./ast.ts";
import { builtins } from "./builtins.ts";
import { unknownFunction } from "./names.ts";
import { Attempt, membersOf, Namespace } from "./objects.ts";
import type { Evaluate, Frame, TemplateContext, TemplateFunction } from "./state.ts";
import { checkSize, earlyReturn, locate } from "./state.ts";

type Store<C extends TemplateContext> = (frame: Frame<C>, value: Value) => void;

/** The usual counts are spelt out, so that a call makes no array. */
function calling<C extends TemplateContext>(
  run: TemplateFunction<C>,
  args: readonly Evaluate<C>[],
  locateCall: (error: unknown) => unknown,
): Evaluate<C> {
  const { length } = args;
  const [a, b, c, d] = args as [Evaluate<C>, Evaluate<C>, Evaluate<C>, Evaluate<C>];
  return (frame, dot) => {
    const { context } = frame;
    try {
      if (length === 1) return run(context, a(frame, dot)) ?? null;
      if (length === 2) return run(context, a(frame, dot), b(frame, dot)) ?? null;
      if (length === 0) return run(context) ?? null;
      if (length === 3) return run(context, a(frame, dot), b(frame, dot), c(frame, dot)) ?? null;
      if (length === 4) return run(context, a(frame, dot), b(frame, dot), c(frame, dot), d(frame, dot)) ?? null;
      return run(context, ...evaluateAll(args, frame, dot)) ?? null;
    } catch (error) {
      throw locateCall(error);
    }
  };
}

function evaluateAll<C extends TemplateContext>(args: readonly Evaluate<C>[], frame: Frame<C>, dot: Value): Value[] {
  const values: Value[] = [];
  for (let at = 0; at < args.length; at++) values.push((args[at] as Evaluate<C>)(frame, dot));
  return values;
}

function shortCircuit<C extends TemplateContext>(stopsAt: boolean, args: readonly Evaluate<C>[]): Evaluate<C> {
  return args.reduceRight((rest, first) => (frame, dot) => {
    const value = first(frame, dot);
    return isTruthy(value) === stopsAt ? value : rest(frame, dot);
  });
}

function attempting<C extends TemplateContext>(evaluate: Evaluate<C>): Evaluate<C> {
  return (frame, dot) => {
    try {
      return new Attempt(evaluate(frame, dot));
    } catch (error) {
      if (error instanceof Pending || error === earlyReturn) throw error;
      return new Attempt(null, error);
    }
  };
}

/** Turns the pipelines of one file into closures. */
export class Expressions<C extends TemplateContext> {
  readonly #source: Source;
  readonly #functions: ReadonlyMap<string, TemplateFunction<C>>;

  constructor(source: Source, functions: ReadonlyMap<string, TemplateFunction<C>>) {
    this.#source = source;
    this.#functions = functions;
  }

  pipeline({ commands, targets: [target] }: Pipeline): Evaluate<C> {
    const evaluate = this.commands(commands);
    if (!target) return evaluate;
    const { slot, at } = target;
    if (slot === undefined) return this.#undefinedVariable(target);
    const source = this.#source;
    return (frame, dot) => {
      const value = evaluate(frame, dot);
      if (typeof value === "string") checkSize(value.length, source, at);
      frame.slots[slot] = value;
      return value;
    };
  }

  /** For an `if`, which asks only whether the value is true. */
  condition(pipeline: Pipeline): Evaluate<C> {
    const [command, piped] = pipeline.commands;
    if (!command || piped || pipeline.targets.length > 0) return this.pipeline(pipeline);
    const name = functionName(command.head);
    if (name !== "and" && name !== "or")
      return command.args.length > 0 ? this.pipeline(pipeline) : this.#truthOf(command.head);
    return this.#function(
      name,
      command.head.at,
      command.args.map((arg) => this.#truthOf(arg)),
    );
  }

  /** A member that is costly to make may be known to be true without that. */
  #truthOf(node: Operand): Evaluate<C> {
    if (node.kind === "pipeline") return this.condition(node);
    if (node.kind !== "field" || node.name !== "Content" || functionName(node))
      return this.#command({ head: node, args: [] }, undefined);
    const receiver = this.#operand(node.receiver, []);
    const read = this.#field({ ...node, receiver: { kind: "dot", at: node.at } }, []);
    return (frame, dot) => {
      const target = receiver(frame, dot);
      return (target instanceof GoObject && target.surelyHasContent?.()) || read(frame, target);
    };
  }

  /** Each stage of a pipeline is the last argument of the next. */
  commands(commands: readonly Command[]): Evaluate<C> {
    let piped: Evaluate<C> | undefined;
    for (const command of commands) piped = this.#command(command, piped);
    return piped ?? (() => null);
  }

  /** The value of a pipeline that ends in `return`, if it has one. `return add 1 2` needs no parentheses. */
  returned(commands: readonly Command[]): Evaluate<C> | undefined {
    const [head, ...args] = commands.at(-1)?.args ?? [];
    const stages = [...commands.slice(0, -1), ...(head ? [{ head, args }] : [])];
    return stages.length > 0 ? this.commands(stages) : undefined;
  }

  store(variable: Variable): Store<C> {
    const { slot, at } = variable;
    if (slot === undefined) return this.#undefinedVariable(variable);
    return (frame, value) => {
      if (typeof value === "string") checkSize(value.length, this.#source, at);
      frame.slots[slot] = value;
    };
  }

  /** Faults in code that never runs are no faults, as in Go. */
  #failing(at: number, reason: () => string): () => never {
    return () => {
      throw locate(reason(), this.#source, at);
    };
  }

  #undefinedVariable({ at, name }: Variable): () => never {
    return this.#failing(at, () => `undefined variable ${name}; declare it with := outside the block`);
  }

  #command(command: Command, piped: Evaluate<C> | undefined): Evaluate<C> {
    if (functionName(command.head) === "return") return this.#return(this.returned([command]) ?? piped);
    const args = command.args.map((arg) => this.#operand(arg, []));
    return this.#operand(command.head, piped ? [...args, piped] : args);
  }

  #return(value: Evaluate<C> | undefined): Evaluate<C> {
    return (frame, dot) => {
      frame.returned = value?.(frame, dot);
      throw earlyReturn;
    };
  }

  #operand(node: Operand, args: readonly Evaluate<C>[]): Evaluate<C> {
    if (node.kind === "function") return this.#function(node.name, node.at, args);
    if (node.kind === "field") return this.#field(node, args);
    if (args.length > 0) return this.#failing(node.at, () => "this is not a function, so it takes no arguments");
    switch (node.kind) {
      case "dot":
        return (_, dot) => dot;
      case "constant": {
        const { value } = node;
        return () => value;
      }
      case "variable": {
        const { slot } = node;
        return slot === undefined ? this.#undefinedVariable(node) : (frame) => frame.slots[slot] ?? null;
      }
      case "pipeline":
        return this.pipeline(node);
    }
  }

  #function(name: string, at: number, args: readonly Evaluate<C>[]): Evaluate<C> {
    const [first] = args;
    if (name === "and" || name === "or" || name === "try") {
      if (!first) return this.#failing(at, () => `${name} needs an argument`);
      if (name !== "try") return shortCircuit(name === "or", args);
      return args.length === 1 ? attempting(first) : this.#failing(at, () => "try takes one argument: try (…)");
    }
    const functions = this.#functions;
    const run = functions.get(name) ?? builtins.get(name);
    if (!run) {
      const members = first ? [] : membersOf(name, functions);
      if (members.length > 0) return (frame) => new Namespace(name, members, frame.context);
      return this.#failing(at, () => unknownFunction(name, functions));
    }
    const fewest = run.length - 1;
    const locateCall = (error: unknown) => locate(error, this.#source, at, name);
    if (args.length >= fewest) return calling(run, args, locateCall);
    return calling(() => tooFewArguments(fewest, args.length), [], locateCall);
  }

  /** Whether `a.B` names a function of the namespace `a`, rather than a field of what the function `a` gives. */
  #isQualified(name: string, receiver: Operand): boolean {
    return this.#functions.has(name) || !this.#functions.has(functionName(receiver) ?? "");
  }

  /** In Go a nil pointer, such as the `.File` of a page that has none, is zero. A key that a map lacks has no members. */
  #isZeroOfNil(nil: Operand): Evaluate<C> {
    if (nil.kind !== "field") return () => true;
    if (!isExported(nil.name)) return () => null;
    const owner = this.#operand(nil.receiver, []);
    return (frame, dot) => (owner(frame, dot) instanceof Map ? null : true);
  }

  #field(node: Field, args: readonly Evaluate<C>[]): Evaluate<C> {
    const { at, name } = node;
    const qualified = functionName(node);
    if (qualified && this.#isQualified(qualified, node.receiver)) return this.#function(qualified, at, args);
    const receiver = node.receiver.kind === "dot" ? undefined : this.#operand(node.receiver, []);
    const read = memberReader(name);
    const source = this.#source;
    const ofNil = name === "IsZero" ? this.#isZeroOfNil(node.receiver) : undefined;
    const hasArguments = args.length > 0;
    const slot = node.receiver.kind === "variable" ? node.receiver.slot : undefined;
    return (frame, dot) => {
      const target = slot !== undefined ? (frame.slots[slot] ?? null) : receiver ? receiver(frame, dot) : dot;
      if (target === null) return ofNil ? ofNil(frame, dot) : null;
      try {
        return hasArguments ? readMember(target, name, evaluateAll(args, frame, dot)) : read(target);
      } catch (error) {
        throw locate(error, source, at, `.${name}`);
      }
    };
  }
}
