import { parseArgs } from "node:util";
import { didYouMean } from "./suggest.ts";

/** A fault in how a command was run. Its message gives the remedy, so no stack trace is shown. */
export class CommandError extends Error {
  override readonly name = "CommandError";
}

interface Flag {
  /** What the flag's value is called in the help. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

type Flags = Readonly<Record<string, Flag>>;
type Values<F extends Flags> = { readonly [Name in keyof F]?: F[Name] extends { value: string } ? string : boolean };

interface Definition<F extends Flags> {
  /** As the help shows them. One in brackets may be left out. */
  readonly operands: readonly string[];
  readonly flags: F;
  readonly example: string;
  run(operands: readonly string[], flags: Values<F>): Promise<void>;
}

export type Command = (name: string, summary: string, args: string[]) => Promise<void>;

export function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`).join("\n");
}

function help(name: string, summary: string, { operands, flags, example }: Omit<Definition<Flags>, "run">): string {
  const rows = Object.entries(flags).map(([flag, { value = "", help }]) => [`--${flag} ${value}`, help] as const);
  return [
    `${summary}.`,
    `Usage: ${["deckle", name, ...operands, "[flags]"].join(" ")}`,
    `Flags:\n${table([...rows, ["--help", "Show this text"]])}`,
    `Example:\n  ${example}`,
  ].join("\n\n");
}

function parse(name: string, flags: Flags, args: string[]) {
  const options = Object.fromEntries(
    Object.entries(flags).map(([flag, { value }]) => [flag, { type: value ? "string" : "boolean" } as const]),
  );
  const parsed = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of parsed.tokens) {
    if (token.kind !== "option") continue;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    if (!flag) {
      const known = Object.keys(flags).map((flag) => `--${flag}`);
      const advice = didYouMean(token.rawName, known) ?? `See "deckle ${name} --help".`;
      throw new CommandError(`"deckle ${name}" has no flag ${token.rawName}. ${advice}`);
    }
    const isMissing = token.value === undefined || (!token.inlineValue && token.value.startsWith("--"));
    if (flag.value && isMissing) throw new CommandError(`${token.rawName} needs a value: ${flag.value}`);
    if (!flag.value && !isMissing) throw new CommandError(`${token.rawName} takes no value`);
  }
  return parsed;
}

export function defineCommand<const F extends Flags>(definition: Definition<F>): Command {
  return async (name, summary, args) => {
    if (args.includes("--help") || args.includes("-h")) return console.log(help(name, summary, definition));
    const { positionals, values } = parse(name, definition.flags, args);
    const example = `For example: ${definition.example}`;
    const next = definition.operands[positionals.length];
    if (next && !next.startsWith("[")) throw new CommandError(`"deckle ${name}" needs ${next}. ${example}`);
    const extra = positionals[definition.operands.length];
    if (extra !== undefined) throw new CommandError(`"deckle ${name}" does not expect "${extra}". ${example}`);
    await definition.run(positionals, values as Values<F>);
  };
}

export const PORT_FLAG = { value: "N", help: "The port to listen on (default: PORT, or 8787)" } as const;

export function readPort(flag: string | undefined): number {
  const text = flag ?? (process.env.PORT || "8787");
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new CommandError(`"${text}" is not a port; give a number from 0 to 65535`);
}
