import { readFileSync } from "node:fs";
import { join } from "node:path";
import { styleText } from "node:util";
import { decodeText } from "../data/text.ts";
import type { HiddenPage, Problem } from "../render/types.ts";
import type { ReleaseSummary } from "../storage/pointer.ts";
import { formatPosition, type Position, SiteError } from "../support/error.ts";
import { CommandError, table } from "./command.ts";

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
  return [`${formatPosition(position)}: ${message}`, folder && excerpt(folder, position)].filter(Boolean).join("\n");
}

const label = (colour: "red" | "yellow", text: string) => styleText(colour, text, { stream: process.stderr });

/** Only a fault of Deckle's own is shown with its stack. */
export function describeError(error: unknown, folder?: string): string {
  const start = label("red", "error:");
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
    console.error(`${label("yellow", "warning:")} ${text}`);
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
  console.log(`Hidden from the public:\n${table(listed.map((page) => [page.file, whyHidden(page)]))}`);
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
    process.stderr.write(this.#isLive ? `\r${text}\x1b[K` : `${text}\n`);
  }

  clear(): void {
    if (this.#isLive) process.stderr.write("\r\x1b[K");
  }

  [Symbol.dispose](): void {
    this.clear();
  }
}

export function describeRelease({ createdAt, files, commit }: ReleaseSummary): string {
  return `${formatInstant(createdAt)}, ${count(files, "file")}${commit ? `, commit ${commit.slice(0, 10)}` : ""}`;
}
