import browserslist from "browserslist";
import { SiteError } from "../../support/error.ts";
import type { Compiling } from "../compilers/workspace.ts";
import { decode } from "../derived.ts";

/** Browserslist takes this section when NODE_ENV is not set, and Hugo does not set it. */
const ENVIRONMENT = "production";

function fromList(text: string): string[] {
  const sections = text.replace(/#.*/g, "").split(/^\s*\[(.*)\]\s*$/m);
  const at = sections.findIndex((names, at) => at % 2 === 1 && names.split(" ").includes(ENVIRONMENT));
  return (sections[at + 1] ?? "").split("\n").flatMap((line) => line.trim() || []);
}

function fromPackage(text: string): unknown {
  const given = JSON.parse(text).browserslist;
  return typeof given === "object" && !Array.isArray(given) ? (given?.[ENVIRONMENT] ?? given?.defaults) : given;
}

const FILES = [
  [".browserslistrc", fromList],
  ["browserslist", fromList],
  ["package.json", fromPackage],
] as const;

/** The browsers that plugins write for: those of a plugin's own query, or else the site's, or else the usual ones. */
export async function browsersFor({ workspace }: Compiling, given: unknown): Promise<string[]> {
  const texts = await workspace.run(() =>
    FILES.map(([file]) => workspace.find(`/${file}`)).map((entry) => entry && decode(workspace.read(entry))),
  );
  let file: string | undefined;
  try {
    let query = given;
    for (const [at, [name, read]] of FILES.entries()) {
      if (query || !texts[at]) continue;
      file = name;
      query = read(texts[at]);
    }
    const queries = [query || "defaults"].flat().map(String);
    // These load a package or a file, which would happen outside the sandbox.
    const loading = queries.find((one) => /\b(?:extends|stats|config)\b/i.test(one));
    if (loading) throw new Error(`the query "${loading}" is not supported; list the browsers themselves`);
    return browserslist(queries, { path: false, ignoreUnknownVersions: true });
  } catch (cause) {
    throw new SiteError(`browserslist: ${(cause as Error).message}`, file ? { file } : undefined, { cause });
  }
}
