import manifest from "../../package.json" with { type: "json" };
import { type Command, CommandError, table } from "./command.ts";
import { didYouMean } from "./suggest.ts";
import { describeError, guardConsole } from "./terminal.ts";

/** Each loads when it is run, so that no command pays for another's libraries. */
const COMMANDS = new Map<string, readonly [summary: string, load: () => Promise<{ command: Command }>]>([
  ["init", ["Start a site", () => import("./commands/init.ts")]],
  ["new", ["Start a post or a note", () => import("./commands/new.ts")]],
  ["import", ["Turn another platform's export, or a feed, into Markdown files", () => import("./commands/import.ts")]],
  ["dev", ["Serve a site on this machine, and reload the browser on each save", () => import("./commands/dev.ts")]],
  ["check", ["Render every page and report problems", () => import("./commands/check.ts")]],
  ["build", ["Write every public URL as a file", () => import("./commands/build.ts")]],
  ["setup", ["Go live on Cloudflare: deploy, publish and check", () => import("./commands/setup.ts")]],
  ["deploy", ["Put the Worker on Cloudflare", () => import("./commands/deploy.ts")]],
  ["serve", ["Run the production Worker on this machine, with lasting storage", () => import("./commands/serve.ts")]],
  ["publish", ["Upload what changed and make it live", () => import("./commands/publish.ts")]],
  ["status", ["Show what is live, what is scheduled and what failed", () => import("./commands/status.ts")]],
  ["doctor", ["Test a running Worker, and say how to mend what fails", () => import("./commands/doctor.ts")]],
  ["releases", ["List the releases that are kept", () => import("./commands/releases.ts")]],
  ["rollback", ["Make an earlier release live", () => import("./commands/rollback.ts")]],
  ["pull", ["Write a release's source files to a folder", () => import("./commands/pull.ts")]],
  ["previews", ["List the previews, or remove one", () => import("./commands/previews.ts")]],
  ["share", ["Print a link to a hidden page, or to a private site's feed", () => import("./commands/share.ts")]],
  ["login", ["Print the owner's sign-in link", () => import("./commands/login.ts")]],
  ["token", ["Make, list or revoke the tokens with which apps post", () => import("./commands/token.ts")]],
]);

function overview(): string {
  return [
    `${manifest.description}.`,
    "Usage: deckle COMMAND [flags]",
    `Commands:\n${table([...COMMANDS].map(([name, [summary]]) => [name, summary]))}`,
    'Run "deckle COMMAND --help" for its flags and an example.',
  ].join("\n\n");
}

async function dispatch([name, ...args]: string[]): Promise<void> {
  if (name === "help" && args[0]) return dispatch([args[0], "--help"]);
  if (name === undefined || ["help", "--help", "-h"].includes(name)) return console.log(overview());
  if (["version", "--version", "-v"].includes(name)) return console.log(manifest.version);
  const entry = COMMANDS.get(name);
  if (!entry) {
    const advice = didYouMean(name, [...COMMANDS.keys()]) ?? 'See "deckle --help".';
    throw new CommandError(`there is no command "${name}". ${advice}`);
  }
  const [summary, load] = entry;
  await (await load()).command(name, summary, args);
}

/** Gives the exit code. A command that serves goes on afterwards. */
export async function main(args: string[]): Promise<number> {
  try {
    await dispatch(args);
    return 0;
  } catch (error) {
    console.error(describeError(error));
    return 1;
  }
}

export { guardConsole };
