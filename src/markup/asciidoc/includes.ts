import { posix } from "node:path";
import { MarkupError } from "../error.ts";
import type { ParseContext } from "../format.ts";

const MOST_DEPTH = 16;
const MOST_CHARACTERS = 4 << 20;
const DIRECTIVE = /^include::([^\s[][^[\n]*)\[(.*)\][ \t\r]*$/gm;
const TAG_LINE = /\b(tag|end)::(\S+?)\[\](?=\s|$)/;

const optionIn = (options: string, name: string): string | undefined =>
  new RegExp(`(?:^|,)\\s*${name}=(?:"([^"]*)"|([^,]*))`).exec(options)?.slice(1).join("");

function pickLines(lines: string[], ranges: string): string[] {
  const spans = ranges.split(/[;,]/).map((range) => {
    const [from = "", to = from] = range.split("..");
    return [Number(from), Number(to) > 0 ? Number(to) : Infinity] as const;
  });
  return lines.filter((_, at) => spans.some(([from, to]) => at + 1 >= from && at + 1 <= to));
}

function pickTagged(lines: string[], tags: string): string[] {
  const names = tags.split(/[;,]/).map((name) => name.trim());
  const showsUntagged = names.includes("**") || names.every((name) => name.startsWith("!"));
  const open: string[] = [];
  return lines.filter((line) => {
    const [, edge, name = ""] = TAG_LINE.exec(line) ?? [];
    if (edge === "tag") open.push(name);
    if (edge === "end") open.pop();
    const isWanted = showsUntagged || open.some((tag) => names.includes(tag) || names.includes("*"));
    return !edge && isWanted && !open.some((tag) => names.includes(`!${tag}`));
  });
}

/** Puts each included file in its place. Asciidoctor would read them from disk, and know nothing of who may see them. */
export function withIncludes(source: string, { config, file, readFile, warn }: ParseContext): string {
  const { attributes, workingFolderCurrent } = config.markup.asciidocExt;
  let length = source.length;
  const expand = (text: string, folder: string, depth: number, outer?: number): string =>
    text.replace(DIRECTIVE, (_, written: string, options: string, at: number) => {
      const offset = outer ?? at;
      const readValue = (name: string) =>
        attributes[name] || new RegExp(`^:${name}: *(.*)`, "m").exec(`${source}\n${text}`)?.[1]?.trim();
      const target = written.replace(/\{([\w-]+)\}/g, (whole, name) =>
        name === "docdir" ? "." : (readValue(name) ?? whole),
      );
      const path = posix.join(folder, target);
      const included = path.startsWith("..") ? undefined : readFile(path);
      if (included === undefined) {
        if (options.includes("optional")) return "";
        warn(`there is no file ${path} to include`, offset);
        return `Unresolved directive - include::${target}[${options}]`;
      }
      length += included.length;
      if (depth === MOST_DEPTH || length > MOST_CHARACTERS) {
        throw new MarkupError(
          `includes go over ${MOST_DEPTH} deep or ${MOST_CHARACTERS >> 20} MB; look for a file that includes itself`,
          offset,
        );
      }
      const [ranges, tags, levels] = ["lines", "tags?", "leveloffset"].map((name) => optionIn(options, name));
      const all = included.replace(/\r?\n$/, "").split(/\r?\n/);
      const picked = (ranges ? pickLines(all, ranges) : tags ? pickTagged(all, tags) : all).join("\n");
      const inner = /\.(adoc|asciidoc|ad|asc|txt)$/.test(path)
        ? expand(picked, posix.dirname(path), depth + 1, offset)
        : picked;
      const back =
        levels && /^[+-]/.test(levels)
          ? `:leveloffset: ${-Number(levels) > 0 ? "+" : ""}${-Number(levels)}`
          : ":leveloffset!:";
      return levels ? `:leveloffset: ${levels}\n\n${inner}\n\n${back}` : inner;
    });
  return expand(source, workingFolderCurrent ? posix.dirname(file) : "", 0);
}
