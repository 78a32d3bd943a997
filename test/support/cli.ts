import { AsyncLocalStorage } from "node:async_hooks";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { format } from "node:util";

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

const outputs = new AsyncLocalStorage<{ stdout: string; stderr: string }>();

/** Gives what a command prints to its own caller, though several may run at once. */
function captureConsole() {
  for (const [method, stream] of [
    ["log", "stdout"],
    ["error", "stderr"],
    ["warn", "stderr"],
  ]) {
    const plain = console[method];
    if (plain.isCapturing) continue;
    const capturing = (...parts) => {
      const output = outputs.getStore();
      if (output) output[stream] += `${format(...parts)}\n`;
      else plain(...parts);
    };
    console[method] = Object.assign(capturing, { isCapturing: true });
  }
}

/** Runs the built command to its end. It gets a process of its own only if it is given options, as that is slow. */
export async function deckle(args: string[], options?: Options) {
  if (options) return startDeckle(args, options).ended;
  const { main } = await import(pathToFileURL(join(import.meta.dirname, "../../dist/cli/main.js")).href);
  process.env.DECKLE_TOKEN = TOKEN;
  delete process.env.DECKLE_URL;
  captureConsole();
  const output = { stdout: "", stderr: "" };
  return { code: await outputs.run(output, () => main(args)), ...output };
}
