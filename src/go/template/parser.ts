import { SiteError } from "../../support/error.ts";
import type { Value } from "../values/value.ts";
import {
  type Branch,
  type Command,
  functionName,
  isBlank,
  type Operand,
  type Pipeline,
  positionAt,
  type Source,
  type Statement,
  type Tree,
  type Variable,
} from "./ast.ts";
import { type Token, tokenize } from "./lexer.ts";
import { parseCharacter, parseNumber, unquote } from "./literals.ts";
import { templateLimits } from "./state.ts";

const constants = new Map<string, Value>([
  ["true", true],
  ["false", false],
  ["nil", null],
]);
const keywords = new Set(["block", "break", "continue", "define", "else", "end", "if", "range", "template", "with"]);

/** The variables of the tree being parsed. Each declaration gets a slot of its own. */
class Scope {
  /** A name's slots, innermost last. It stays listed after they all go out of scope. */
  readonly slots = new Map<string, number[]>([["$", [0]]]);
  readonly declared: number[][] = [];
  slotCount = 1;
  loops = 0;

  mention(name: string): number[] {
    const slots = this.slots.get(name) ?? [];
    this.slots.set(name, slots);
    return slots;
  }

  declare(name: string): void {
    const slots = this.mention(name);
    slots.push(this.slotCount++);
    this.declared.push(slots);
  }

  within<T>(parse: () => T): T {
    const mark = this.declared.length;
    const result = parse();
    for (const slots of this.declared.splice(mark)) slots.pop();
    return result;
  }
}

export class Parser {
  readonly defines = new Map<string, Tree>();
  readonly #source: Source;
  readonly #tokens: Token[];
  #index = 0;
  #nesting = 0;
  #scope = new Scope();

  constructor(source: Source) {
    this.#source = source;
    this.#tokens = tokenize(source);
  }

  root(): Tree {
    const tree = this.#tree(this.#source.file);
    if (this.#peek().kind !== "end") this.#fail(`unexpected {{ ${this.#peek(1).text} }}; nothing is open here`);
    return tree;
  }

  #peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#index + ahead, this.#tokens.length - 1)] as Token;
  }

  #next(): Token {
    const token = this.#peek();
    this.#index++;
    return token;
  }

  #sees(text: string, ahead = 0): boolean {
    const token = this.#peek(ahead);
    return token.text === text && token.kind !== "text";
  }

  #accept(text: string): boolean {
    const found = this.#sees(text);
    if (found) this.#index++;
    return found;
  }

  #expect(text: string): void {
    if (!this.#accept(text)) this.#fail(`unexpected ${this.#peek().text}; expected ${text}`);
  }

  #fail(reason: string, at = this.#peek().at): never {
    throw new SiteError(reason, positionAt(this.#source, at));
  }

  #nested<T>(parse: () => T): T {
    if (++this.#nesting > templateLimits.nesting) {
      this.#fail(`blocks and parentheses nest more than ${templateLimits.nesting} deep; move some to a partial`);
    }
    const result = parse();
    this.#nesting--;
    return result;
  }

  #tree(name: string): Tree {
    const outer = this.#scope;
    this.#scope = new Scope();
    const tree = { name, source: this.#source, body: this.#list(), slotCount: this.#scope.slotCount };
    this.#scope = outer;
    return tree;
  }

  /** Statements up to the next `else` or `end`. */
  #list(): Statement[] {
    const list: Statement[] = [];
    for (let token = this.#peek(); token.kind !== "end"; token = this.#peek()) {
      if (token.kind !== "text" && (this.#sees("end", 1) || this.#sees("else", 1))) break;
      this.#index++;
      if (token.kind === "text") list.push({ kind: "text", at: token.at, text: token.text });
      else if (this.#sees("define")) this.#define(this.#next());
      else list.push(this.#statement());
    }
    return list;
  }

  #end(opener: Token): void {
    if (!this.#accept("{{")) this.#fail(`this ${opener.text} is never closed; add {{ end }}`, opener.at);
    this.#expect("end");
    this.#expect("}}");
  }

  #statement(): Statement {
    const token = this.#peek();
    const { at, text } = token;
    switch (text) {
      case "if":
      case "with":
      case "range":
        return this.#branch(text, this.#next());
      case "break":
      case "continue":
        if (this.#scope.loops === 0) this.#fail(`{{ ${text} }} is outside any {{ range }}`);
        this.#index++;
        this.#expect("}}");
        return { kind: text, at };
      case "template":
      case "block": {
        this.#index++;
        const name = this.#templateName(token);
        const pipeline = this.#accept("}}") ? undefined : this.#pipeline("}}");
        if (text === "block") this.#definition(name, token);
        return { kind: "template", at, name, pipeline };
      }
      default:
        return { kind: "action", at, pipeline: this.#pipeline("}}") };
    }
  }

  #templateName(keyword: Token): string {
    if (this.#peek().kind !== "string") this.#fail(`${keyword.text} needs a name in quotes`);
    return this.#literal(this.#next(), unquote);
  }

  #define(keyword: Token): void {
    if (this.#nesting > 0)
      this.#fail("define must be at the top level of the file; is an {{ end }} missing?", keyword.at);
    const name = this.#templateName(keyword);
    this.#expect("}}");
    this.#definition(name, keyword);
  }

  #definition(name: string, keyword: Token): void {
    const tree = this.#nested(() => this.#tree(name));
    this.#end(keyword);
    const earlier = this.defines.get(name);
    if (!earlier || isBlank(earlier)) this.defines.set(name, tree);
    else if (!isBlank(tree)) this.#fail(`template "${name}" is defined twice; rename or remove one`, keyword.at);
  }

  #branch(kind: Branch["kind"], keyword: Token): Branch {
    const scope = this.#scope;
    const parse = (): Branch => {
      const pipeline = this.#pipeline("}}", kind === "range");
      if (kind === "range") scope.loops++;
      const body = scope.within(() => this.#list());
      if (kind === "range") scope.loops--;
      return { kind, at: keyword.at, pipeline, body, otherwise: this.#otherwise(keyword) };
    };
    return this.#nested(() => scope.within(parse));
  }

  #otherwise(keyword: Token): Statement[] {
    let list: Statement[] = [];
    if (this.#sees("else", 1)) {
      this.#index += 2;
      const { text } = this.#peek();
      // A chained branch takes the one `end` for itself.
      if (text === "if" || text === "with") return [this.#branch(text, this.#next())];
      this.#expect("}}");
      list = this.#list();
    }
    this.#end(keyword);
    return list;
  }

  #pipeline(closer: string, allowsPair = false): Pipeline {
    const { at } = this.#peek();
    const names: Token[] = [];
    if (this.#peek().kind === "variable" && allowsPair && this.#sees(",", 1)) {
      names.push(this.#next());
      this.#index++;
    }
    let declares = false;
    if (this.#peek().kind === "variable" && (this.#sees(":=", 1) || this.#sees("=", 1))) {
      names.push(this.#next());
      declares = this.#next().text === ":=";
    } else if (names.length > 0) this.#fail("range sets at most two variables, as in $key, $value := …");
    // Go knows these names from here on, so `$x = add $x 1` with no `$x` fails only if it runs.
    for (const name of names) this.#scope.mention(name.text);
    const commands = [this.#command()];
    while (this.#accept("|") && !this.#sees(closer)) commands.push(this.#command());
    this.#expect(closer);
    this.#checkStages(commands);
    const targets = names.map((name) => {
      if (declares) this.#scope.declare(name.text);
      return this.#variable(name);
    });
    return { kind: "pipeline", at, targets, commands };
  }

  #checkStages(commands: readonly Command[]): void {
    for (const [index, { head }] of commands.entries()) {
      if (index > 0 && (head.kind === "constant" || head.kind === "dot")) {
        this.#fail("only a function or method can follow | in a pipeline", head.at);
      }
      if (index < commands.length - 1 && functionName(head) === "return") {
        this.#fail("return must be the last command in a pipeline; put its value in parentheses", head.at);
      }
    }
  }

  #command(): Command {
    const atEnd = (): boolean => this.#sees("}}") || this.#sees("|") || this.#sees(")");
    if (atEnd()) this.#fail(`missing value before ${this.#peek().text}`);
    const head = this.#operand();
    const args: Operand[] = [];
    while (!atEnd()) {
      if (!this.#peek().spaced) this.#fail(`unexpected ${this.#peek().text}; separate arguments with spaces`);
      args.push(this.#operand());
    }
    return { head, args };
  }

  #operand(): Operand {
    let operand = this.#term();
    for (let length = 0; this.#peek().kind === "field" && !this.#peek().spaced; length++) {
      if (operand.kind === "constant" || length > templateLimits.nesting) this.#fail(`unexpected ${this.#peek().text}`);
      operand = { kind: "field", at: operand.at, receiver: operand, name: this.#next().text.slice(1) };
    }
    return operand;
  }

  #term(): Operand {
    const token = this.#next();
    const { kind, at, text } = token;
    if (kind === "field") return { kind, at, receiver: { kind: "dot", at }, name: text.slice(1) };
    if (kind === "variable") return this.#variable(token);
    if (kind === "string") return { kind: "constant", at, value: this.#literal(token, unquote) };
    if (kind === "number") return { kind: "constant", at, value: this.#literal(token, parseNumber) };
    if (kind === "character") return { kind: "constant", at, value: this.#literal(token, parseCharacter) };
    if (constants.has(text)) return { kind: "constant", at, value: constants.get(text) ?? null };
    if (kind === "word" && !keywords.has(text)) return { kind: "function", at, name: text };
    if (text === ".") return { kind: "dot", at };
    if (text === "(") return this.#nested(() => this.#pipeline(")"));
    return this.#fail(`unexpected ${text}; expected a value`, at);
  }

  #variable({ at, text: name }: Token): Variable {
    const slots = this.#scope.slots.get(name) ?? this.#fail(`undefined variable ${name}; declare it with :=`, at);
    return { kind: "variable", at, name, slot: slots.at(-1) };
  }

  #literal<T>(token: Token, read: (text: string) => T): T {
    try {
      return read(token.text);
    } catch (error) {
      return this.#fail((error as Error).message, token.at);
    }
  }
}
