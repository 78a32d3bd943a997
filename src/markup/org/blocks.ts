import { checkDepth } from "../error.ts";

/*
 * Org's blocks (https://orgmode.org/worg/org-syntax.html). orga, the one library with a fitting licence, drops nested
 * emphasis, the delimiters of formulas and keywords such as TAGS[], all of which Hugo keeps.
 */

export interface Item {
  readonly term?: string | undefined;
  readonly value?: string | undefined;
  readonly box?: string | undefined;
  readonly blocks: Block[];
}

export type Element =
  | { readonly kind: "paragraph" | "raw" | "example"; readonly text: string }
  | { readonly kind: "code"; readonly text: string; readonly language: string; readonly exports: string }
  | { readonly kind: "keyword"; readonly name: string; readonly text: string }
  | { readonly kind: "rule" }
  | { readonly kind: "container"; readonly name: string; readonly blocks: Block[] }
  | { readonly kind: "footnote"; readonly label: string; readonly blocks: Block[] }
  | { readonly kind: "list"; readonly tag: "ul" | "ol" | "dl"; readonly items: Item[] }
  /** An empty row is a rule. */
  | { readonly kind: "table"; readonly rows: string[][] }
  | {
      readonly kind: "section";
      readonly level: number;
      readonly title: string;
      readonly id?: string | undefined;
      readonly blocks: Block[];
    };

export type Block = Element & {
  readonly caption?: string | undefined;
  readonly attributes?: string | undefined;
  readonly isResult?: boolean;
};

const HEADLINE = /^(\*+)\s+(.*)/;
const BEGIN = /^\s*#\+begin_(\w+)\s*(.*)/i;
const KEYWORD = /^\s*#\+([^\s:[]+)(?:\[.*\])?:\s*(.*)/;
const DRAWER = /^\s*:([\w-]+):\s*$/;
const BULLET = /^(\s*)([-+]|(?<=\s)\*|(?:\d+|[a-zA-Z])[.)])(?:\s+(.*)|$)/;
const FOOTNOTE = /^\[fn:([\w-]+)\]\s*(.*)/;
const [FIXED, ROW, RULE, COMMENT, LATEX] = [
  /^\s*:(?: |$)/,
  /^\s*\|/,
  /^\s*-{5,}\s*$/,
  /^\s*#(?: |$)/,
  /^\s*\\begin\{([^}]+)\}/,
];
const STARTS = [HEADLINE, BEGIN, KEYWORD, DRAWER, BULLET, FOOTNOTE, FIXED, ROW, RULE, COMMENT, LATEX];

const isBlank = (line: string | undefined): boolean => line !== undefined && line.trim() === "";
const indentOf = (line: string): number => line.length - line.trimStart().length;

class Reader {
  readonly #lines: readonly string[];
  readonly #depth: number;
  #at = 0;
  /** Ends that were looked for in vain, so that no line is searched twice for one. */
  readonly #absent = new Set<string>();

  constructor(lines: readonly string[], depth: number) {
    checkDepth(depth, 0);
    this.#lines = lines;
    this.#depth = depth;
  }

  blocks(): Block[] {
    const blocks: Block[] = [];
    let affiliated: Partial<Pick<Block, "caption" | "attributes" | "isResult">> = {};
    for (let line = this.#lines[this.#at]; line !== undefined; line = this.#lines[this.#at]) {
      const element = isBlank(line) || COMMENT.test(line) ? void this.#at++ : this.#element(line);
      const keyword = element?.kind === "keyword" ? element : undefined;
      if (keyword?.name === "caption") affiliated = { ...affiliated, caption: keyword.text };
      else if (keyword?.name === "attr_html")
        affiliated = { ...affiliated, attributes: `${affiliated.attributes ?? ""} ${keyword.text}` };
      else if (keyword?.name === "results") affiliated = { ...affiliated, isResult: true };
      else if (keyword?.name !== "name") {
        if (element) blocks.push({ ...element, ...affiliated });
        affiliated = {};
      }
    }
    return blocks;
  }

  #within(lines: readonly string[]): Block[] {
    return new Reader(lines, this.#depth + 1).blocks();
  }

  /** The current line, and those after it that pass a test. */
  #take(goesOn: (line: string, at: number) => boolean): string[] {
    const start = this.#at++;
    while (this.#at < this.#lines.length && goesOn(this.#lines[this.#at] as string, this.#at)) this.#at++;
    return this.#lines.slice(start, this.#at);
  }

  /** The lines between the current one and `end`, without the current one's indent. Undefined if it never comes. */
  #until(end: string): string[] | undefined {
    let last = this.#absent.has(end) ? this.#lines.length : this.#at + 1;
    while (last < this.#lines.length && this.#lines[last]?.trim().toLowerCase() !== end) last++;
    if (last === this.#lines.length) return void this.#absent.add(end);
    const [first = "", ...inner] = this.#take((_, at) => at <= last).slice(0, -1);
    return inner.map((line) => line.slice(Math.min(indentOf(first), indentOf(line))));
  }

  #element(line: string): Element {
    if (HEADLINE.test(line)) return this.#section(line);
    const enclosed = this.#enclosed(line);
    if (enclosed) return enclosed;
    const [, name, text = ""] = KEYWORD.exec(line) ?? [];
    if (name || RULE.test(line)) {
      this.#at++;
      return name ? { kind: "keyword", name: name.toLowerCase(), text } : { kind: "rule" };
    }
    if (BULLET.test(line)) return this.#list(line);
    if (FIXED.test(line))
      return {
        kind: "example",
        text: this.#take((next) => FIXED.test(next))
          .map((one) => one.replace(FIXED, ""))
          .join("\n"),
      };
    if (ROW.test(line)) {
      const cellsOf = (row: string) =>
        /^\s*\|-/.test(row)
          ? []
          : row
              .trim()
              .replace(/^\||\|$/g, "")
              .split("|")
              .map((cell) => cell.trim());
      return { kind: "table", rows: this.#take((next) => ROW.test(next)).map(cellsOf) };
    }
    const [, label, start = ""] = FOOTNOTE.exec(line) ?? [];
    if (label) {
      const [, ...rest] = this.#take(
        (next, at) => !FOOTNOTE.test(next) && !HEADLINE.test(next) && !this.#isTwoBlanks(at),
      );
      return { kind: "footnote", label, blocks: this.#within([start, ...rest]) };
    }
    const lines = this.#take((next) => !isBlank(next) && !STARTS.some((start) => start.test(next)));
    return { kind: "paragraph", text: lines.map((one) => one.trimStart()).join("\n") };
  }

  #isTwoBlanks(at: number): boolean {
    return isBlank(this.#lines[at]) && isBlank(this.#lines[at + 1]);
  }

  #enclosed(line: string): Element | undefined {
    const environment = LATEX.exec(line)?.[1];
    const formula = environment && this.#until(`\\end{${environment.toLowerCase()}}`);
    if (formula) return { kind: "raw", text: [line.trim(), ...formula, `\\end{${environment}}`].join("\n") };
    const drawer = DRAWER.test(line) && this.#until(":end:");
    if (drawer) return { kind: "container", name: "", blocks: /:properties:/i.test(line) ? [] : this.#within(drawer) };
    const [, written, parameters = ""] = BEGIN.exec(line) ?? [];
    const name = written?.toLowerCase();
    const lines = name && this.#until(`#+end_${name}`);
    if (!lines) return undefined;
    const [first = ""] = parameters.toLowerCase().split(/\s+/);
    const text = (
      name === "example" || first === "org" ? lines.map((one) => one.replace(/^(\s*),(?=,?(\*|#\+))/, "$1")) : lines
    ).join("\n");
    if (name === "example") return { kind: "example", text };
    if (name === "export") return { kind: "raw", text: first === "html" ? text : "" };
    if (name !== "src") return { kind: "container", name, blocks: this.#within(lines) };
    return {
      kind: "code",
      text,
      language: first || "text",
      exports: /:exports\s+(\w+)/.exec(parameters)?.[1] ?? "both",
    };
  }

  #section(line: string): Element {
    const [, stars = "", title = ""] = HEADLINE.exec(line) ?? [];
    let inBlock = false;
    const [, ...lines] = this.#take((next) => {
      inBlock = BEGIN.test(next) || (inBlock && !/^\s*#\+end_/i.test(next));
      return inBlock || (HEADLINE.exec(next)?.[1]?.length ?? Infinity) > stars.length;
    });
    const properties = /^\s*:properties:\n([\s\S]*?):end:/i.exec(lines.slice(0, 50).join("\n"))?.[1] ?? "";
    return {
      kind: "section",
      level: stars.length,
      title,
      id: /:custom_id:\s*(\S+)/i.exec(properties)?.[1],
      blocks: this.#within(lines),
    };
  }

  #list(first: string): Element {
    const tagOf = (line: string): "ul" | "ol" | "dl" => {
      const [, , bullet = "", text = ""] = BULLET.exec(line) ?? [];
      return bullet.length > 1 ? "ol" : /\s::(\s|$)/.test(text) ? "dl" : "ul";
    };
    const [indent, tag, items] = [indentOf(first), tagOf(first), [] as Item[]];
    const isItem = (line = "") => BULLET.test(line) && indentOf(line) === indent && tagOf(line) === tag;
    while (isItem(this.#lines[this.#at])) {
      const [head = "", ...rest] = this.#take((next, at) =>
        isBlank(next) ? !this.#isTwoBlanks(at) : indentOf(next) > indent,
      );
      const [, , bullet = "", whole = ""] = BULLET.exec(head) ?? [];
      const [, value, box, after = ""] = /^(?:\[@(\d+)\]\s*)?(?:\[([ X-])\](?:\s+|$))?(.*)/.exec(whole) ?? [];
      const [, term, text = after] = (tag === "dl" && /^(.*?)\s+::(?:\s+|$)(.*)/.exec(after)) || [];
      const inner = rest.map((line) => line.slice(Math.min(indentOf(line), indent + bullet.length + 1)));
      items.push({ term, value, box, blocks: this.#within([text, ...inner]) });
    }
    return { kind: "list", tag, items };
  }
}

export const readBlocks = (text: string): Block[] => new Reader(text.split(/\r?\n/), 0).blocks();
