import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { findRepository } from "../../folder/repository.ts";
import type { Problem } from "../../render/types.ts";
import { SWITCHES } from "../local/flags.ts";

const WORKFLOW_FOLDERS = [".github/workflows", ".forgejo/workflows", ".gitea/workflows"];
const FILES = ["netlify.toml", ".gitlab-ci.yml", "vercel.json", "amplify.yml"];
const HUGO_COMMAND = /(?:^|[\s"'&;|(])hugo(?=\s*(?:$|["'&;|])|\s+(?:-|build\b))((?:[^\n&;|\\]|\\\n|\\")*)/gm;
const SCRIPT = /\b(?:npm run|pnpm(?: run)?|yarn(?: run)?|bun run)\s+([\w:.-]+)/g;
const MOST_SCRIPTS_DEEP = 4;

const asSwitch = (flag: keyof typeof SWITCHES) =>
  `Give "deckle publish" --${flag}, or set ${SWITCHES[flag]}=true for deploys from git`;

/** Flags that change what Hugo publishes, and what to do about each. */
const FLAGS: readonly (readonly [RegExp, string])[] = [
  [/^(--buildDrafts|-[EF]*D[EF]*)$/, asSwitch("build-drafts")],
  [/^(--buildFuture|-[DE]*F[DE]*)$/, asSwitch("build-future")],
  [/^(--buildExpired|-[DF]*E[DF]*)$/, asSwitch("build-expired")],
  [/^--minify$/, asSwitch("minify")],
  [
    /^(--baseURL|-b)$/i,
    'Put the address in baseURL, or give it as --base-url or DECKLE_BASE_URL. "deckle setup" sees to that',
  ],
  [/^(--environment|-e)$/, "Give the same --environment, or set HUGO_ENVIRONMENT"],
  [/^--enableGitInfo$/, "Set enableGitInfo = true in the site's settings"],
  [/^(--source|-s)$/, "Name that folder, and set DECKLE_GIT_DIR to it"],
  [
    /^(--theme|-t|--themesDir|--contentDir|-c|--layoutDir|-l)$/,
    "Put it in the site's settings, or in a HUGO_ variable",
  ],
  [/^--config(Dir)?$/, "Deckle reads only hugo.toml and its like, and config/. Move those settings there"],
];

/** Programs whose output a site may publish. */
const STEPS: readonly (readonly [RegExp, string])[] = [
  [/\bpagefind\b/, "Its index will be missing. Commit it under static/, or use Deckle's search"],
  [/\b(?:@tailwindcss\/cli|tailwindcss)\s+(?:-|build)/, "Commit the stylesheet that it writes, or use css.TailwindCSS"],
  [
    /\b(?:webpack|vite build|gulp|grunt|rollup|parcel build|esbuild|sass \S+ \S+)(?=\s|["']|$)/,
    "Commit what it writes, or use js.Build and css.Sass",
  ],
  [
    /\b(?:(?:python3?|node|ruby|Rscript|bash|sh) \S+\.(?:py|[cm]?js|rb|R|sh)|make(?: [a-z]+)?(?=\s*$))/,
    'If it writes content or data, commit that, or publish from CI with "deckle publish"',
  ],
];

function read(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

function buildFiles(root: string, site: string): string[] {
  const list = (folder: string) => {
    try {
      return readdirSync(folder).map((name) => join(folder, name));
    } catch {
      return [];
    }
  };
  return [
    ...WORKFLOW_FOLDERS.flatMap((folder) => list(join(root, folder))),
    ...[...new Set([root, site])].flatMap((folder) => FILES.map((name) => join(folder, name))),
  ];
}

function scriptsIn(folder: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(read(join(folder, "package.json")) ?? "{}").scripts);
  } catch {
    return {};
  }
}

/** Netlify's other contexts are for previews, and a comment is no step. Lines keep their numbers. */
const productionPart = (text: string): string =>
  text.replace(
    /^\s*\[context\.(?!production\b)[\s\S]*?(?=^\s*\[(?!context\.(?!production))|(?![\s\S]))|^[ \t]*(?:#|-? *name:).*/gm,
    (part) => part.replace(/[^\n]/g, ""),
  );

function adviceOn(command: string): string[] {
  const flags = Array.from(
    command.matchAll(HUGO_COMMAND),
    ([, rest = ""]) => rest.match(/(?<=\s)-[\w-]+/g) ?? [],
  ).flat();
  const ofFlags = flags.flatMap((flag) =>
    FLAGS.filter(([pattern]) => pattern.test(flag)).map(
      ([, advice]) => `your build gives Hugo ${flag}, which Deckle does not repeat. ${advice}`,
    ),
  );
  const ofSteps = STEPS.flatMap(([pattern, advice]) => {
    const [step] = pattern.exec(command) ?? [];
    return step ? `your build runs "${step.trim()}", which Deckle does not. ${advice}` : [];
  });
  const [, variable, value] = /\b(HUGO_(?!VERSION|CACHEDIR)\w+)["']?\s*[:=]\s*["']?([^\s"']*)/.exec(command) ?? [];
  const isUsual = /^HUGO_ENV(IRONMENT)?$/.test(variable ?? "") && value === "production";
  const isUnset = variable && !isUsual && process.env[variable] === undefined;
  const ofVariables = isUnset
    ? [`your build sets ${variable}. Set it for "deckle publish" and "deckle deploy" too`]
    : [];
  return [...ofFlags, ...ofSteps, ...ofVariables];
}

/** What the site's own CI does besides running plain `hugo`. */
export function checkCi(folder: string): Problem[] {
  const site = realpathSync(folder);
  const { root } = findRepository(site);
  const scripts = { ...scriptsIn(root), ...scriptsIn(site) };
  const expanded = (command: string, depth = 0): string =>
    command.replace(SCRIPT, (whole, name: string) =>
      typeof scripts[name] === "string" && depth < MOST_SCRIPTS_DEEP ? expanded(scripts[name], depth + 1) : whole,
    );
  return buildFiles(root, site).flatMap((path) => {
    const lines = productionPart(read(path) ?? "").split("\n");
    // A command that goes on over several lines is reported at its first.
    const commands = lines.map((line, at) => {
      if (lines[at - 1]?.endsWith("\\")) return "";
      const end = lines.findIndex((next, later) => later >= at && !next.endsWith("\\"));
      return expanded(line.endsWith("\\") ? lines.slice(at, end + 1).join("\n") : line);
    });
    if (!commands.some((command) => command.match(HUGO_COMMAND))) return [];
    const found = commands.flatMap((command, at) =>
      adviceOn(command).map((message) => ({ message, position: { file: relative(site, path), line: at + 1 } })),
    );
    return [...new Map(found.toReversed().map((problem) => [problem.message, problem])).values()].reverse();
  });
}
