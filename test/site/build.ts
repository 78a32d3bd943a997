import { asText, contentsOf, openLocalSite } from "../../src/cli/local/site.ts";
import { formatPosition } from "../../src/support/error.ts";
import { writeSite } from "../support/folders.ts";

/** Builds a site as `deckle build --hugo-only` does, and checks that a request gets each file too. */
export async function build(sources: Record<string, string>) {
  const quiet = { show() {}, clear() {} };
  const { edition, context } = await openLocalSite(writeSite(sources), { hugoOnly: true }, quiet);
  const files: Record<string, string> = {};
  for await (const { file, path, output } of edition.walk(context)) {
    files[file] = asText((await contentsOf(context, output)) ?? "").trim();
    // A host reads these, and does not serve them.
    if (/^_(redirects|headers)$/.test(file)) continue;
    const served = await edition.respond(context, path);
    const isMissed = served.kind === "document" && served.status === 404 && !file.endsWith("404.html");
    if (isMissed || served.kind !== output.kind) throw new Error(`${path} is built, but is not served`);
  }
  const warnings = context.warnings.map(({ message, position }) =>
    position ? `${formatPosition(position)}: ${message}` : message,
  );
  return { files, warnings };
}
