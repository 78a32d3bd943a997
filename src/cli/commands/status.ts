import type { PagesReport } from "../../precompute/pages/report.ts";
import { describeRemoved } from "../../publish/losses.ts";
import type { JobProblem, Status } from "../../publish/status.ts";
import { defineCommand, table } from "../command.ts";
import { call, JSON_FLAG, readRemote, URL_FLAG } from "../remote/client.ts";
import { count, describeRelease, formatInstant, printHidden, printWarnings } from "../terminal.ts";

function printPages({ done, total, isCut, failed, failedCount, brokenLinks, brokenLinkCount }: PagesReport): void {
  const which = isCut ? " These are the newest and the most read; the rest are rendered on request." : "";
  if (total === 0) console.log("No page of this release is stored yet. Pages are rendered on request meanwhile.");
  else if (done < total) console.log(`Storing pages: ${done} of ${count(total, "URL")} found so far.`);
  else console.log(`Stored: ${count(total - failedCount, "URL")}.${which}`);
  const more = (shown: number, all: number) => (all > shown ? `\n  and ${all - shown} more` : "");
  if (failedCount > 0) {
    const rows = table(failed.map(({ url, message }) => [url, message]));
    console.log(`${count(failedCount, "URL")} could not be rendered:\n${rows}${more(failed.length, failedCount)}`);
  }
  if (brokenLinkCount > 0) {
    const where = (page: string, pages: number) =>
      `on ${page}${pages > 1 ? ` and ${count(pages - 1, "other page")}` : ""}`;
    const rows = table(brokenLinks.map(({ link, page, pages }) => [link, where(page, pages)]));
    console.log(`${count(brokenLinkCount, "broken link")}:\n${rows}${more(brokenLinks.length, brokenLinkCount)}`);
  }
}

function printJobProblem({ step, at, error, kills, retryAt }: JobProblem): void {
  if (kills === 0) {
    console.log(`${step} failed at ${formatInstant(at)}, and is tried each minute:\n  ${error}`);
    return;
  }
  console.log(`${step} was cut off ${count(kills, "time")} in a row, last at ${formatInstant(at)}.`);
  console.log("  Cloudflare ends work that passes its limit of memory or CPU time. The Worker's log says which.");
  if (retryAt) console.log(`  It is put off until ${formatInstant(retryAt)}, or the next publish.`);
}

function print(status: Status, url: string): void {
  const { live, pages, rolledBack, hidden, previews, failures, unfinished, jobProblems = [] } = status;
  console.log(live ? `Live: ${live.id}, ${describeRelease(live)}` : "Nothing has been published yet.");
  if (live?.removedUrls?.some.length) printWarnings([describeRemoved(live.removedUrls)]);
  if (rolledBack) console.log("This is a rollback. The next publish or push replaces it.");
  if (pages) printPages(pages);
  if (unfinished) {
    const { startedAt, stage, share } = unfinished;
    console.log(`A publish that began at ${formatInstant(startedAt)} is ${stage}: ${Math.round(share * 100)}%`);
  }
  for (const { at, message, preview, commit, isRefresh, retryAt } of failures) {
    const kind = isRefresh ? "Making pages from new remote data" : preview ? `The preview "${preview}"` : "A publish";
    const what = `${kind}${commit ? ` of ${commit.slice(0, 10)}` : ""}`;
    console.log(`${what} failed at ${formatInstant(at)}:\n  ${message}`);
    if (retryAt) console.log(`  The cause may pass, so it is tried again at ${formatInstant(retryAt)}.`);
  }
  for (const problem of jobProblems) printJobProblem(problem);
  if (previews.length > 0) {
    console.log(`Previews:\n${table(previews.map(({ name, path }) => [name, new URL(path, url).href]))}`);
  }
  printHidden(hidden);
  printWarnings(hidden.flatMap(({ file, caution }) => (caution ? { message: caution, position: { file } } : [])));
}

export const command = defineCommand({
  operands: [],
  flags: { url: URL_FLAG, json: JSON_FLAG },
  example: "deckle status --url https://blog.example.com",
  async run(_, { url, json }) {
    const remote = readRemote(url);
    const status = await call<Status>(remote, "GET", "/status");
    if (json) console.log(JSON.stringify(status, null, 2));
    else print(status, remote.url);
  },
});
