import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format, styleText } from "node:util";
import { decodeText } from "../data/text.ts";
import type { HiddenPage, Problem } from "../render/types.ts";
import type { ReleaseSummary } from "../storage/pointer.ts";
import { formatPosition, type Position, SiteError } from "../support/error.ts";
import { CommandError, table } from "./command.ts";
import { printable, printableLines } from "./printable.ts";

const WIDEST_EXCERPT = 120;

/** The offending line with a mark under its column, or "" if the file is not in the folder. */
function excerpt(folder: string, { file, line, column }: Position): string {
  if (!line) return "";
  let text: string | undefined;
  try {
    text = decodeText(readFileSync(join(folder, file))).split("\n")[line - 1];
  } catch {
    return "";
  }
  if (text === undefined) return "";
  const start = Math.max(0, (column ?? 0) - WIDEST_EXCERPT / 2);
  const shown = text.slice(start, start + WIDEST_EXCERPT).replace(/\p{Cc}/gu, " ");
  const mark = column ? `\n  ${" ".repeat(String(line).length)} | ${" ".repeat(column - 1 - start)}^` : "";
  return `  ${line} | ${shown}${mark}`;
}

export const problemOf = ({ reason, position }: SiteError): Problem => ({ message: reason, position });

export function describeProblem({ message, position }: Problem, folder?: string): string {
  if (!position) return message;
  return [`${printable(formatPosition(position))}: ${message}`, folder && excerpt(folder, position)]
    .filter(Boolean)
    .join("\n");
}

/**
 * Makes the console print control characters as text, whichever command prints them: file names, front matter and
 * a server's answers all reach it. Only the label that begins a message is coloured.
 */
export function guardConsole(): void {
  const { log, error } = console;
  const label = (word: string) => styleText(word === "error:" ? "red" : "yellow", word, { stream: process.stderr });
  console.log = (...parts) => log(printableLines(format(...parts)));
  console.error = (...parts) => error(printableLines(format(...parts)).replace(/^(error|warning):/, label));
  console.warn = console.error;
}

/** Only a fault of Deckle's own is shown with its stack. */
export function describeError(error: unknown, folder?: string): string {
  const start = "error:";
  if (error instanceof SiteError) return `${start} ${describeProblem(problemOf(error), folder)}`;
  if (!(error instanceof Error)) return `${start} ${String(error)}`;
  return `${start} ${error instanceof CommandError || "syscall" in error ? error.message : error.stack}`;
}

/** Runs work on a site's folder, so that a fault in the site is shown with its line. */
export async function inSite<T>(folder: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof SiteError)) throw cause;
    throw new CommandError(describeProblem(problemOf(cause), folder), { cause });
  }
}

export function printWarnings(warnings: readonly Problem[]): void {
  for (const text of new Set(warnings.map((warning) => describeProblem(warning)))) {
    console.error(`warning: ${text}`);
  }
}

export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;

export const formatInstant = (time: number): string => new Date(time).toISOString().replace(/\.\d+Z/, "Z");

const MOST_HIDDEN_LISTED = 20;

function whyHidden({ reason, at }: HiddenPage): string {
  if (at === undefined) return reason;
  return `${reason}, ${reason === "scheduled" ? "appears" : "went"} at ${formatInstant(at)}`;
}

/** What is due soonest comes first. */
export function printHidden(pages: readonly HiddenPage[]): void {
  if (pages.length === 0) return;
  const dueAt = ({ reason, at }: HiddenPage) => (reason === "scheduled" && at) || Number.MAX_VALUE;
  const listed = pages.toSorted((a, b) => dueAt(a) - dueAt(b)).slice(0, MOST_HIDDEN_LISTED);
  console.log(`Hidden from the public:\n${table(listed.map((page) => [printable(page.file), whyHidden(page)]))}`);
  const rest = pages.length - listed.length;
  if (rest > 0) console.log(`  and ${rest} more, which "deckle status --json" lists`);
}

/** One line that rewrites itself on a terminal. Elsewhere, a plain line now and then. */
export class Progress implements Disposable {
  readonly #isLive = process.stderr.isTTY && !process.env.CI;
  #shownAt = performance.now();

  show(text: string): void {
    const now = performance.now();
    if (now - this.#shownAt < (this.#isLive ? 100 : 2000)) return;
    this.#shownAt = now;
    process.stderr.write(this.#isLive ? `\r${printable(text)}\x1b[K` : `${printable(text)}\n`);
  }

  clear(): void {
    if (this.#isLive) process.stderr.write("\r\x1b[K");
  }

  [Symbol.dispose](): void {
    this.clear();
  }
}

export function describeRelease({ createdAt, files, commit, removedUrls }: ReleaseSummary): string {
  const origin = commit && `commit ${commit.slice(0, 10)}`;
  const removal = removedUrls && `took away ${count(removedUrls.count, "URL")}`;
  return [formatInstant(createdAt), count(files, "file"), origin, removal].filter(Boolean).join(", ");
}

const MOST_NAMED = 20;

/** One name on each line, and a count of those that would be too many to read. */
export function listNames(names: readonly string[]): string {
  const rest = names.length > MOST_NAMED ? [`and ${(names.length - MOST_NAMED).toLocaleString("en")} more`] : [];
  return [...names.slice(0, MOST_NAMED).map(printable), ...rest].map((name) => `  ${name}`).join("\n");
}
