import type { Value } from "../values/value.ts";
import type { Tree } from "./ast.ts";
import { Analyser, type Escaping } from "./escape/analysis.ts";
import type { Execution, RunningTemplate, TemplateContext, TemplateFunction } from "./state.ts";
import { checkSize, countStep, earlyReturn, Frame, locate, templateLimits } from "./state.ts";
import { type Linker, type Routine, Statements } from "./statements.ts";

export interface ProgramOptions<C> {
  /** True for html/template, false for text/template. */
  readonly escape: boolean;
  readonly functions: ReadonlyMap<string, TemplateFunction<C>>;
  /** Finds what `template` and `block` name. It must give the same tree each time. */
  lookup(name: string): Tree | undefined;
  /** When the root is a base template, the file that fills its blocks. For `templates.Current`. */
  readonly overlayFile?: string;
}

/** A template with all that it calls, compiled as it is first run. It holds nothing of any one render. */
export class Program<C extends TemplateContext> {
  readonly #root: Tree;
  readonly #identity: RunningTemplate;
  readonly #linker: Linker<C>;
  readonly #routines = new Map<Tree | Escaping, Routine<C>>();
  #main: Routine<C> | undefined;

  constructor(root: Tree, options: ProgramOptions<C>) {
    const { overlayFile } = options;
    const { file } = root.source;
    const lookup = (name: string): Tree | undefined => options.lookup(name);
    const analyser = options.escape ? new Analyser(lookup) : undefined;
    this.#root = root;
    this.#identity = overlayFile ? { file: overlayFile, baseFile: file } : { file, baseFile: undefined };
    this.#linker = {
      functions: options.functions,
      detached: (tree) => this.#routine(tree, analyser?.document(tree)),
      callee: (name, escaping, call) => {
        const calleeEscaping = escaping?.callees.get(call);
        const tree = escaping ? calleeEscaping?.tree : lookup(name);
        return tree && { tree, routine: this.#routine(tree, calleeEscaping) };
      },
    };
  }

  execute(dot: Value, context: C): Execution {
    this.#main ??= this.#linker.detached(this.#root);
    const { running } = context.templateState;
    running.push(this.#identity);
    try {
      return this.#main(new Frame(context, new Array(this.#root.slotCount)), dot);
    } finally {
      running.pop();
    }
  }

  #routine(tree: Tree, escaping: Escaping | undefined): Routine<C> {
    const routine = this.#routines.get(escaping ?? tree) ?? this.#compile(tree, escaping);
    this.#routines.set(escaping ?? tree, routine);
    return routine;
  }

  #compile(tree: Tree, escaping: Escaping | undefined): Routine<C> {
    const run = new Statements(tree, escaping, this.#linker).list(tree.body);
    const { source } = tree;
    const at = tree.body[0]?.at ?? 0;
    return (frame, dot) => {
      const { state } = frame;
      countStep(state, source, at);
      if (state.depth >= templateLimits.depth) {
        throw locate(`templates call each other more than ${templateLimits.depth} deep; end the recursion`, source, at);
      }
      frame.slots[0] = dot;
      state.depth++;
      try {
        run(frame, dot);
      } catch (error) {
        if (error !== earlyReturn) throw locate(error, source, at);
      } finally {
        state.depth--;
      }
      checkSize(frame.length, source, at);
      return frame.execution;
    };
  }
}
