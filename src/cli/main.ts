import manifest from "../../package.json" with { type: "json" };
import { type Command, CommandError, table } from "./command.ts";
import { didYouMean } from "./suggest.ts";
import { describeError } from "./terminal.ts";

/** Each loads when it is run, so that no command pays for another's libraries. */
const COMMANDS = new Map<string, readonly [summary: string, load: () => Promise<{ command: Command }>]>([
  ["serve", ["Run the production Worker on this machine, with lasting storage", () => import("./commands/serve.ts")]],
]);

function overview(): string {
  return [
    `${manifest.description}.`,
    "Usage: deckle COMMAND [flags]",
    `Commands:\n${table([...COMMANDS].map(([name, [summary]]) => [name, summary]))}`,
    'Run "deckle COMMAND --help" for its flags and an example.',
  ].join("\n\n");
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === "help" && args[0]) return main([args[0], "--help"]);
  if (name === undefined || ["help", "--help", "-h"].includes(name)) return console.log(overview());
  if (name === "--version" || name === "-v") return console.log(manifest.version);
  const entry = COMMANDS.get(name);
  if (!entry) {
    const advice = didYouMean(name, [...COMMANDS.keys()]) ?? 'See "deckle --help".';
    throw new CommandError(`there is no command "${name}". ${advice}`);
  }
  const [summary, load] = entry;
  await (await load()).command(name, summary, args);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(describeError(error));
  process.exitCode = 1;
});
