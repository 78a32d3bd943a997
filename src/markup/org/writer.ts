import { escapeHtml } from "../../go/text/html-escape.ts";
import type { Block, Item } from "./blocks.ts";
import { type InlineHost, writeInline } from "./inline.ts";

type Of<Kind extends Block["kind"]> = Extract<Block, { kind: Kind }>;

interface Entry {
  readonly id: string;
  readonly title: string;
  readonly entries: Entry[];
}

const HEADLINE = /^(?:(TODO|DONE)\s+)?(?:\[#([A-C])\]\s+)?(.*?)(?:\s+:([\w@#%:]+):)?\s*$/;
const BOXES: Readonly<Record<string, string>> = { " ": "unchecked", "-": "indeterminate", X: "checked" };
const CENTRED = ' style="text-align: center; margin-left: auto; margin-right: auto;"';
const ALIGNMENT = /^<([lcr])?\d*>$/;

function withAttributes(html: string, written: string): string {
  return Array.from(written.matchAll(/\s:([\w-]+)\s+(.*?)(?=\s+:[\w-]+\s|\s*$)/g)).reduce(
    (tagged, [, name = "", value = ""]) => {
      return tagged.replace(/^(<\w+)([^>]*?)\s*(\/?>)/, (_, start, attributes: string, end) => {
        const old = new RegExp(` ${name}="([^"]*)"`).exec(attributes);
        const kept = old && /^(class|style)$/.test(name) ? `${old[1]} ` : "";
        const own = ` ${name}="${kept}${escapeHtml(value)}"`;
        return start + (old ? attributes.replace(old[0], () => own) : attributes + own) + end;
      });
    },
    html,
  );
}

function contents(entries: readonly Entry[], depth: number): string {
  const items = entries.map(
    ({ id, title, entries }) =>
      `<li><a href="#${id}">${title}</a>\n${depth > 1 ? contents(entries, depth - 1) : ""}</li>\n`,
  );
  return items.length > 0 ? `<ul>\n${items.join("")}</ul>\n` : "";
}

/** Writes one document as Hugo does. Footnotes and headlines are numbered as they are met. */
export class OrgWriter implements InlineHost {
  readonly entities: InlineHost["entities"];
  readonly code: InlineHost["code"];
  readonly html: string;
  readonly #entries: Entry[] = [];
  readonly #notes: { label: string; text: string | undefined }[] = [];
  readonly #definitions = new Map<string, Block[]>();
  #headlines = 0;

  constructor(blocks: readonly Block[], host: Omit<InlineHost, "footnote">) {
    this.entities = host.entities;
    this.code = host.code;
    const html = this.#blocks(blocks, this.#entries) + this.#footnotes();
    this.html = html.replace(
      /\0(\d*)\0/g,
      (_, depth) => `<nav>\n${contents(this.#entries, Number(depth) || Infinity)}</nav>\n`,
    );
  }

  get tableOfContents(): string {
    return this.#entries.length > 0 ? `<nav id="TableOfContents">\n${contents(this.#entries, Infinity)}</nav>` : "";
  }

  footnote(label: string, text: string | undefined): string {
    const known = label ? this.#notes.findIndex((note) => note.label === label) + 1 : 0;
    const number = known || this.#notes.push({ label, text });
    return `<sup class="footnote-reference"><a id="footnote-reference-${number}" href="#footnote-${number}">${number}</a></sup>`;
  }

  #footnotes(): string {
    let html = "";
    // A note may add another, which this loop then reaches.
    for (const [at, { label, text }] of this.#notes.entries()) {
      const blocks = text === undefined ? this.#definitions.get(label) : [{ kind: "paragraph", text } as const];
      const mark = `<sup id="footnote-${at + 1}"><a href="#footnote-reference-${at + 1}">${at + 1}</a></sup>`;
      if (blocks)
        html += `<div class="footnote-definition">\n${mark}\n<div class="footnote-body">\n${this.#blocks(blocks, [])}</div>\n</div>\n`;
    }
    return (
      html &&
      `<div class="footnotes">\n<hr class="footnotes-separatator"/>\n<div class="footnote-definitions">\n${html}</div>\n</div>\n`
    );
  }

  #blocks(blocks: readonly Block[], entries: Entry[]): string {
    const written = blocks.map((block, at) => {
      const before = blocks[at - 1];
      if (block.isResult && before?.kind === "code" && /^(code|none)$/.test(before.exports)) return "";
      let html = this.#block(block, entries);
      if (block.caption ?? block.attributes)
        html = html.replace(/^<p>(<(?:img|video)\b[^>]*>(?:[^<]*<\/video>)?)<\/p>/, "$1");
      if (block.attributes) html = withAttributes(html, block.attributes);
      return block.caption
        ? `<figure>\n${html}<figcaption>\n${writeInline(block.caption, this)}\n</figcaption>\n</figure>\n`
        : html;
    });
    return written.join("");
  }

  #block(block: Block, entries: Entry[]): string {
    switch (block.kind) {
      case "paragraph":
        return `<p>${writeInline(block.text, this)}</p>\n`;
      case "raw":
        return block.text && `${block.text}\n`;
      case "example":
        return `<pre class="example">\n${escapeHtml(block.text)}\n</pre>\n`;
      case "code":
        return /^(results|none)$/.test(block.exports)
          ? ""
          : `<div class="src src-${escapeHtml(block.language)}">\n${this.code(block.text, block.language)}\n</div>\n`;
      case "keyword":
        // The headlines that follow are not known yet.
        if (block.name === "toc") return `\0${/\d+/.exec(block.text)?.[0] ?? ""}\0`;
        return block.name === "html" ? `${block.text}\n` : "";
      case "rule":
        return "<hr>\n";
      case "container": {
        const [{ name }, inner] = [block, this.#blocks(block.blocks, entries)];
        if (name === "quote") return `<blockquote>\n${inner}</blockquote>\n`;
        return name ? `<div class="${name}-block"${name === "center" ? CENTRED : ""}>\n${inner}</div>\n` : inner;
      }
      case "footnote":
        this.#definitions.set(block.label, block.blocks);
        return "";
      case "list":
        return `<${block.tag}>\n${block.items.map((item) => this.#item(item)).join("")}</${block.tag}>\n`;
      case "table":
        return this.#table(block);
      case "section":
        return this.#section(block, entries);
    }
  }

  #item({ term, value, box, blocks }: Item): string {
    const texts = blocks.flatMap((block) => (block.kind === "paragraph" ? block.text : []));
    const inner =
      texts.length === blocks.length
        ? texts.map((text) => writeInline(text, this)).join("\n\n")
        : `\n${this.#blocks(blocks, [])}`;
    const attributes = (value ? ` value="${value}"` : "") + (box ? ` class="${BOXES[box]}"` : "");
    return term === undefined
      ? `<li${attributes}>${inner}</li>\n`
      : `<dt${attributes}>\n${writeInline(term, this)}\n</dt>\n<dd>${inner}</dd>\n`;
  }

  #table({ rows }: Of<"table">): string {
    const isSpecial = (row: string[]) => row.some(Boolean) && row.every((cell) => cell === "" || ALIGNMENT.test(cell));
    const groups = rows
      .reduce<string[][][]>(
        (all, row) => {
          if (row.length === 0) all.push([]);
          else if (!isSpecial(row)) all.at(-1)?.push(row);
          return all;
        },
        [[]],
      )
      .filter((group) => group.length > 0);
    const classes = Array.from({ length: Math.max(0, ...rows.map(({ length }) => length)) }, (_, column) => {
      const cells = rows.map((row) => row[column] ?? "").filter(Boolean);
      const stated = cells.map((cell) => ALIGNMENT.exec(cell)?.[1]).find(Boolean);
      const isNumeric =
        cells.length > 0 && 2 * cells.filter((cell) => Number.isFinite(Number(cell))).length >= cells.length;
      const side = stated ? { l: "left", c: "center", r: "right" }[stated] : isNumeric && "right";
      return side ? ` class="align-${side}"` : "";
    });
    const parts = groups.map((group, at) => {
      const [part, tag] = at === 0 && groups.length > 1 ? ["thead", "th"] : ["tbody", "td"];
      const cellsOf = (row: string[]) =>
        classes.map((name, column) => `<${tag}${name}>${writeInline(row[column] ?? "", this)}</${tag}>\n`);
      return `<${part}>\n${group.map((row) => `<tr>\n${cellsOf(row).join("")}</tr>\n`).join("")}</${part}>\n`;
    });
    return `<table>\n${parts.join("")}</table>\n`;
  }

  #section({ level, title: line, id: own, blocks }: Of<"section">, entries: Entry[]): string {
    const [, status, priority, text = "", tagged] = HEADLINE.exec(line) ?? [];
    const tags = tagged?.split(":") ?? [];
    if (tags.includes("noexport") || /^COMMENT\b/.test(text)) return "";
    this.#headlines++;
    const entry: Entry = {
      id: escapeHtml(own ?? `headline-${this.#headlines}`),
      title: writeInline(text, this),
      entries: [],
    };
    entries.push({ ...entry, title: entry.title.replace(/<\/?a\b[^>]*>/g, "") });
    const [{ id, title }, rank] = [entry, level + 1];
    const heading = [
      status ? `<span class="todo status-${status.toLowerCase()}">${status}</span>\n` : "",
      priority ? `<span class="priority priority-${priority.toLowerCase()}">[${priority}]</span>\n` : "",
      title,
      tagged
        ? `&#xa0;&#xa0;&#xa0;<span class="tags">${tags.map((tag) => `<span class="tag-${tag}">${tag}</span>`).join("&#xa0;")}</span>`
        : "",
    ];
    const inner = this.#blocks(blocks, entry.entries);
    const body = inner && `<div id="outline-text-${id}" class="outline-text-${rank}">\n${inner}</div>\n`;
    return `<div id="outline-container-${id}" class="outline-${rank}">\n<h${rank} id="${id}">\n${heading.join("")}\n</h${rank}>\n${body}</div>\n`;
  }
}
