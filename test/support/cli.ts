import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

export const TOKEN = "a-token-for-tests-only-0123456789";
const BIN = join(import.meta.dirname, "../../bin/deckle.js");

type Options = { cwd?: string; env?: Record<string, string | undefined> };

/** Starts the built command. `output` fills as it runs. */
export function startDeckle(args: string[], { cwd, env }: Options = {}) {
  const child = spawn(process.execPath, [BIN, ...args], {
    cwd,
    env: { ...process.env, DECKLE_URL: undefined, DECKLE_TOKEN: TOKEN, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  return { child, output, ended };
}

/** Runs the built command to its end. */
export const deckle = (args: string[], options?: Options) => startDeckle(args, options).ended;
