import type { Branch, Statement, TemplateCall, Tree } from "../ast.ts";
import { locate } from "../state.ts";
import { inComment } from "./filters.ts";
import { describePlace, inText, join, nudge, type Place, placeKey } from "./place.ts";
import { type Filter, filtersFor } from "./printer.ts";
import { scanText } from "./scanner.ts";

/*
 * Contextual escaping: each action gets the filters for its place in the HTML, CSS or JavaScript around it.
 *
 * This folder follows the design of Go's html/template, since a theme must be escaped exactly as Hugo escapes it.
 * `Place` is that package's context, transitions.ts has its states and their transitions, and filters.ts has its
 * escapers. It is therefore derived from the work of the Go Authors, whose BSD licence is in the notices.
 */

/** How one tree is escaped when it starts in one place. */
export interface Escaping {
  readonly tree: Tree;
  readonly texts: Map<Statement, string>;
  readonly filters: Map<Statement, readonly Filter[]>;
  readonly callees: Map<Statement, Escaping>;
  end: Place;
}

/** Undefined stands for after `break` or `continue`, where nothing runs. */
type Reached = Place | undefined;

interface Walk {
  readonly escaping: Escaping;
  /** Where `break` and `continue` leave the innermost loop. */
  readonly exits: Place[];
}

const blank = (tree: Tree, end: Place): Escaping => ({
  tree,
  texts: new Map(),
  filters: new Map(),
  callees: new Map(),
  end,
});

function joinBranches(a: Reached, b: Reached, node: Branch): Reached {
  if (!a || !b) return a ?? b;
  const joined = join(a, b);
  if (joined) return joined;
  throw new Error(
    `one way through this ${node.kind} ends in ${describePlace(a)} and another in ${describePlace(b)}; ` +
      "close quotes and tags in the branch that opens them",
  );
}

/** Follows a template's text through HTML, CSS and JavaScript, to choose the escaping of each action. */
export class Analyser {
  readonly #lookup: (name: string) => Tree | undefined;
  readonly #called = new Map<string, Escaping>();

  constructor(lookup: (name: string) => Tree | undefined) {
    this.#lookup = lookup;
  }

  /** For a tree whose output is whole HTML. */
  document(tree: Tree): Escaping {
    const escaping = blank(tree, inText);
    const end = this.#list(tree.body, inText, { escaping, exits: [] }) ?? inText;
    if (end.state === "text") return escaping;
    const reason = `the template ends inside ${describePlace(end)}; close it`;
    throw locate(reason, tree.source, tree.source.text.trimEnd().length);
  }

  #list(nodes: readonly Statement[], start: Place, walk: Walk): Reached {
    let place: Reached = start;
    for (const node of nodes) {
      if (!place) break;
      try {
        place = this.#statement(node, place, walk);
      } catch (error) {
        throw locate(error, walk.escaping.tree.source, node.at);
      }
    }
    return place;
  }

  #statement(node: Statement, place: Place, walk: Walk): Reached {
    const { escaping } = walk;
    switch (node.kind) {
      case "text": {
        const { text, end } = scanText(place, node.text);
        if (text !== node.text) escaping.texts.set(node, text);
        return end;
      }
      case "action": {
        if (node.pipeline.targets.length > 0) return place;
        const landing = nudge(place);
        escaping.filters.set(node, filtersFor(landing));
        return landing.state === "js" ? { ...landing, slash: "division" } : landing;
      }
      case "break":
      case "continue":
        walk.exits.push(place);
        return undefined;
      case "template":
        return this.#call(node, place, escaping);
      case "range":
        return joinBranches(this.#loop(node, place, escaping), this.#list(node.otherwise, place, walk), node);
      default:
        // A `with` that turns out to call a decorator writes the decorator's output.
        if (node.kind === "with")
          escaping.filters.set(node, place.urlPart === "unknown" ? [inComment] : filtersFor(nudge(place)));
        return joinBranches(this.#list(node.body, place, walk), this.#list(node.otherwise, place, walk), node);
    }
  }

  #turn(node: Branch, start: Place, escaping: Escaping): Reached {
    const exits: Place[] = [];
    const end = this.#list(node.body, start, { escaping, exits });
    return exits.reduce<Reached>((joined, exit) => joinBranches(joined, exit, node), end);
  }

  #loop(node: Branch, start: Place, escaping: Escaping): Reached {
    const end = this.#turn(node, start, escaping);
    if (!end || placeKey(end) === placeKey(start)) return end;
    // The second turn starts where the first ended, and must end there too.
    return joinBranches(end, this.#turn(node, end, blank(escaping.tree, end)), node);
  }

  #call(node: TemplateCall, place: Place, caller: Escaping): Place {
    const key = `${placeKey(place)} ${node.name}`;
    let callee = this.#called.get(key);
    if (!callee) {
      const tree = this.#lookup(node.name);
      if (!tree) return place;
      // A recursive call is taken to end where it starts.
      callee = blank(tree, place);
      const known = this.#called.size;
      this.#called.set(key, callee);
      try {
        callee.end = this.#list(tree.body, place, { escaping: callee, exits: [] }) ?? place;
      } catch (error) {
        // A half-made analysis would leave actions unescaped when the program runs again.
        for (const stale of [...this.#called.keys()].slice(known)) this.#called.delete(stale);
        throw error;
      }
    }
    caller.callees.set(node, callee);
    return callee.end;
  }
}
