import type { Edition } from "../../engine/types.ts";
import type { Problem, RequestContext } from "../../render/types.ts";
import { SiteError } from "../../support/error.ts";
import { checkCi } from "../check/ci.ts";
import { Comparison } from "../check/compare.ts";
import { LinkCheck } from "../check/links.ts";
import { CommandError, defineCommand } from "../command.ts";
import { readSiteFlags, SITE_FLAGS } from "../local/flags.ts";
import { asText, contentsOf, openLocalSite } from "../local/site.ts";
import { count, describeProblem, inSite, Progress, printWarnings, problemOf } from "../terminal.ts";

async function isServed(edition: Edition, context: RequestContext, path: string): Promise<boolean> {
  try {
    const output = await edition.respond(context, path);
    return output.kind !== "document" || output.status === 200;
  } catch (error) {
    // The page is there, and the walk has reported why it fails.
    if (error instanceof SiteError) return true;
    throw error;
  }
}

async function inspect(
  edition: Edition,
  context: RequestContext,
  comparison: Comparison | undefined,
  progress: Progress,
) {
  const links = new LinkCheck(edition.baseUrl);
  const files = new Set<string>();
  const problems: Problem[] = [];
  // A fault in a layout is met again on each of its pages.
  const errors = new Map<string, Problem>();
  const onError = (error: SiteError) => errors.set(error.message, problemOf(error));
  // Hugo settles a collision in the same way, so it is no difference from Hugo.
  const onCollision = (file: string, path: string) =>
    comparison ??
    problems.push({ message: `two sources have the URL ${path}; change the url or slug of one`, position: { file } });
  for await (const { file, path, output } of edition.walk(context, { onError, onCollision })) {
    const isHtml = output.kind !== "redirect" && output.mediaType === "text/html";
    const contents = isHtml || comparison ? await contentsOf(context, output) : undefined;
    links.add(file, path, isHtml && contents !== undefined ? asText(contents) : undefined);
    const difference = contents !== undefined && comparison?.compare(file, contents, output.kind !== "file");
    if (difference) problems.push(difference);
    progress.show(`Checked: ${files.add(file).size}`);
  }
  // Whether a link works is not a difference from Hugo.
  const rest = comparison ? comparison.missing() : await links.problems((path) => isServed(edition, context, path));
  return { checked: files.size, errors: [...errors.values()], problems: problems.concat(rest) };
}

export const command = defineCommand({
  operands: ["[DIR]"],
  flags: {
    against: { value: "PUBLIC", help: "Report differences from this folder, which Hugo wrote, in place of links" },
    ...SITE_FLAGS,
  },
  example: "hugo && deckle check --against public",
  run: ([folder = "."], flags) =>
    inSite(folder, async () => {
      const comparison = flags.against === undefined ? undefined : new Comparison(flags.against);
      const options = { ...readSiteFlags(flags), hugoOnly: !!comparison };
      using progress = new Progress();
      const { edition, context } = await openLocalSite(folder, options, progress);
      const { checked, errors, problems } = await inspect(edition, context, comparison, progress);
      progress.clear();
      printWarnings([...context.warnings, ...checkCi(folder)]);
      for (const error of errors) console.error(describeProblem(error, folder));
      for (const problem of problems) console.error(describeProblem(problem));
      const found = errors.length + problems.length;
      if (found > 0) throw new CommandError(`${count(found, "problem")} in ${count(checked, "file")}`);
      console.log(`Checked ${count(checked, "file")}: ${comparison ? "all match Hugo's" : "no problems"}.`);
    }),
});
