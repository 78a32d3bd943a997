import { Pending, SiteError, signal } from "../../support/error.ts";
import { LongText } from "../values/long-text.ts";
import type { Value } from "../values/value.ts";
import { positionAt, type Source } from "./ast.ts";

export const templateLimits = {
  /** Turns of loops and calls of templates, in one render. */
  steps: 10_000_000,
  /** Templates and partials calling one another. */
  depth: 250,
  /** Characters that one template writes, or that one variable holds. */
  output: 48_000_000,
  /** Blocks and parentheses inside one another, counting each `else if`. */
  nesting: 500,
} as const;

/** `length - 1` is the fewest arguments that it accepts. */
export type TemplateFunction<C> = (context: C, ...args: Value[]) => Value;

export interface TemplateContext {
  /** One `new TemplateState()` for each pass of a render, shared by every execution in it. */
  readonly templateState: TemplateState;
  /**
   * Takes the block of a `with (templates.Defer …)` and gives the placeholder to write for it. Blocks with the
   * same `key` need to run only once. Without this method, a block runs where it stands.
   */
  defer?(key: string | undefined, run: () => string): string;
}

export interface Execution {
  readonly text: string;
  /** Set if a `return` with a value ended it. */
  readonly returned?: Value;
  /** Set if it printed a long text, or looped for long. They make up `text`, which is joined only if it is read. */
  readonly texts?: readonly (string | LongText)[];
}

export interface RunningTemplate {
  readonly file: string;
  readonly baseFile: string | undefined;
}

/** The block of a `with partial`, which the partial may run through `inner`. */
export interface Decorated {
  readonly outer: Decorated | undefined;
  /** The dot where the partial was called. */
  readonly dot: Value;
  readonly run: (dot: Value) => Value;
  wasRun: boolean;
}

/** What the executions of one render share. */
export class TemplateState {
  steps = 0;
  depth = 0;
  decorated: Decorated | undefined = undefined;
  /** The programs now executing, outermost first. */
  readonly running: RunningTemplate[] = [];

  /** `templates.Inner`. */
  runDecorated(dot: Value | undefined): Value {
    const block = this.decorated;
    if (!block) throw new Error('there is no block to run; call this partial as {{ with partial "…" . }}…{{ end }}');
    block.wasRun = true;
    this.decorated = block.outer;
    try {
      return block.run(dot === undefined ? block.dot : dot);
    } finally {
      this.decorated = block;
    }
  }
}

/** One execution of one tree. */
export class Frame<C extends TemplateContext> {
  readonly context: C;
  readonly state: TemplateState;
  readonly slots: Value[];
  output = "";
  /** What came before `output`, once there is much of it. */
  #earlier: (string | LongText)[] | undefined = undefined;
  #earlierLength = 0;
  returned: Value | undefined = undefined;

  constructor(context: C, slots: Value[]) {
    this.context = context;
    this.state = context.templateState;
    this.slots = slots;
  }

  /** How much it has written, apart from a long text. */
  get length(): number {
    return this.#earlierLength + this.output.length;
  }

  /** False if it has one already. Only one is kept apart, so that a loop of them still meets the limit on output. */
  writeLong(text: LongText): boolean {
    if (this.#earlier?.some((piece) => piece instanceof LongText)) return false;
    this.setAside().push(text);
    return true;
  }

  get execution(): Execution {
    const { output, returned } = this;
    if (!this.#earlier) return { text: output, returned };
    const texts = [...this.#earlier, output];
    return {
      texts,
      returned,
      get text() {
        return texts.reduce<string>((whole, text) => whole + (typeof text === "string" ? text : text.text), "");
      },
    };
  }

  /** A string that is added to stays a tree of its pieces, several times the size of its text, until it is read. */
  setAside(): (string | LongText)[] {
    this.output.charCodeAt(0);
    this.#earlier ??= [];
    this.#earlier.push(this.output);
    this.#earlierLength += this.output.length;
    this.output = "";
    return this.#earlier;
  }
}

export type Evaluate<C extends TemplateContext> = (frame: Frame<C>, dot: Value) => Value;

/** Thrown by a `return` inside an expression. One that is a statement needs no throw. */
export const earlyReturn = signal(Error, "return");

/** Gives a position to an error that has none. */
export function locate(error: unknown, source: Source, at: number, callee?: string): unknown {
  if (error instanceof Pending || error === earlyReturn) return error;
  if (error instanceof SiteError && error.position) return error;
  const message = error instanceof Error ? error.message : String(error);
  return new SiteError(callee ? `${callee}: ${message}` : message, positionAt(source, at), { cause: error });
}

export function checkSize(length: number, source: Source, at: number): void {
  if (length <= templateLimits.output) return;
  const reason = `the template made more than ${templateLimits.output} characters; look for a runaway loop, or paginate`;
  throw new SiteError(reason, positionAt(source, at));
}

export function countStep(state: TemplateState, source: Source, at: number): void {
  if (++state.steps <= templateLimits.steps) return;
  const reason = `the page took more than ${templateLimits.steps} loop turns and template calls; look for a runaway loop`;
  throw new SiteError(reason, positionAt(source, at));
}
