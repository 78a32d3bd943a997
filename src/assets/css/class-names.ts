import { posix } from "node:path";
import { compileGlob } from "../../data/glob.ts";
import type { FileEntry } from "../../storage/types.ts";
import type { Compiling } from "../compilers/workspace.ts";
import { decode } from "../derived.ts";
import { classesInStats, LONGEST_CLASS, STATS_FILE } from "./used-classes.ts";

/** An `@source` rule, as Tailwind reports it. */
export interface SourceRule {
  readonly base: string;
  readonly pattern: string;
  readonly negated: boolean;
}

const SOURCE = /\.(?:html?|gohtml|gotmpl|[cm]?[jt]sx?|vue|svelte|json|toml|ya?ml)$/;
const LIBRARY = /(?:^|\/)node_modules\/|\.min\.js$/;
const NO_CLASSES = /\.(?:s?css|sass|less|map|md|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|pdf|zip|mp[34])$/i;
/** A larger file is a library or a data set. An `@source` rule can still name it. */
const LARGEST_SOURCE_BYTES = 256 << 10;
const BYTES_AT_ONCE = 4 << 20;

/** A run of what a class may hold, with or without its arbitrary values in square brackets. */
const WITH_BRACKETS = /(?:[^\s"'`<>={}[\]]|\[[^\s\]]{0,300}\])+/g;
const PLAIN = /[^\s"'`<>={}[\](),;]+/g;
const BETWEEN_QUOTES = /[^\s"`]+/g;

/** Adds every word of a text that may be a class. Tailwind passes over those that are not. */
export function addCandidates(text: string, candidates: Set<string>): void {
  for (const pattern of [WITH_BRACKETS, PLAIN, BETWEEN_QUOTES]) {
    for (const word of text.match(pattern) ?? []) {
      if (word.length <= LONGEST_CLASS && /[a-z]/.test(word)) candidates.add(word.replace(/:$/, ""));
    }
  }
}

/** The part of a rule's path before its first wildcard, and a test of paths from the site's root. */
function readRule({ base, pattern }: SourceRule): { folder: string; matches(path: string): boolean } {
  const glob = posix.join(base, pattern).replace(/^\/|\/$/g, "");
  if (!/[*{?[]/.test(glob)) return { folder: glob, matches: (path) => `${path}/`.startsWith(glob && `${glob}/`) };
  // Tailwind's "**/" also matches no folder at all.
  const tests = [glob, glob.replaceAll("**/", "")].map((spelling) => compileGlob(spelling));
  return { folder: glob.replace(/\/?[^/]*[*{?[].*$/s, ""), matches: (path) => tests.some((test) => test(path)) };
}

/**
 * The files to scan. Pages are never among them: an edit to one must not compile the stylesheet again, and a private
 * one must leave no trace in it. Their classes come from `hugo_stats.json`.
 */
function sourceFiles(
  { mounts, workspace }: Compiling,
  rules: readonly SourceRule[],
  isAutomatic: boolean,
): FileEntry[] {
  const { files } = workspace;
  const content = mounts.filter(({ component }) => component === "content").map(({ source }) => `${source}/`);
  const isContent = (path: string) => content.some((folder) => `${path}/`.startsWith(folder));
  const under = (path: string): FileEntry[] => {
    if (isContent(path)) return [];
    const file = path === "" ? undefined : files.get(path);
    if (file || !content.some((folder) => folder.startsWith(path && `${path}/`)))
      return file ? [file] : files.list(path);
    return files.children(path).flatMap(({ name }) => under(posix.join(path, name)));
  };
  const settings = files.children("").flatMap(({ name }) => (/^(?:hugo|config)(?:\.\w+)?$/.test(name) ? name : []));
  const mounted = mounts.filter(
    ({ component, source, module }) =>
      component === "layouts" || (!LIBRARY.test(source) && (component !== "static" || module === 0)),
  );
  const usual = (isAutomatic ? [...settings, ...mounted.map(({ source }) => source)] : [])
    .flatMap(under)
    .filter(({ path, ref }) => SOURCE.test(path) && !path.endsWith(".min.js") && ref[2] <= LARGEST_SOURCE_BYTES);
  const named = rules
    .filter(({ negated }) => !negated)
    .map(readRule)
    .flatMap(({ folder, matches }) => under(folder).filter(({ path }) => matches(path) && !NO_CLASSES.test(path)));
  const excluded = rules.filter(({ negated }) => negated).map(readRule);
  return [...usual, ...named].filter(({ path }) => !excluded.some(({ matches }) => matches(path)));
}

/** What may be a class in the site's templates, scripts, settings and data, and the classes of its rendered pages. */
export async function findCandidates(
  compiling: Compiling,
  rules: readonly SourceRule[],
  isAutomatic: boolean,
): Promise<string[]> {
  const { workspace } = compiling;
  const { entries, stats } = await workspace.run(() => {
    const entry = workspace.find(`/${STATS_FILE}`);
    return { entries: sourceFiles(compiling, rules, isAutomatic), stats: entry && decode(workspace.read(entry)) };
  });
  const candidates = new Set(classesInStats(stats ?? ""));
  const left = [...new Map(entries.map((entry) => [entry.id, entry])).values()].filter(
    ({ path }) => path !== STATS_FILE,
  );
  while (left.length > 0) {
    let bytes = 0;
    const end = left.findIndex(({ ref }) => {
      bytes += ref[2];
      return bytes > BYTES_AT_ONCE;
    });
    const batch = left.splice(0, end < 0 ? left.length : end + 1);
    for (const contents of await workspace.readOnce(batch)) addCandidates(decode(contents), candidates);
  }
  return [...candidates];
}
