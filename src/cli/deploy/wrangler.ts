import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { getCompileCacheDir } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CommandError } from "../command.ts";

/** Runs wrangler in a folder of its own, where it finds no other project's settings and leaves no secret behind. */
export class Wrangler implements Disposable {
  readonly #folder = mkdtempSync(join(tmpdir(), "deckle-deploy-"));

  /** Gives the file's name. */
  write(name: string, value: unknown): string {
    writeFileSync(join(this.#folder, name), JSON.stringify(value), { mode: 0o600 });
    return name;
  }

  /** Lets it talk to the user. Gives what it recorded of its work. */
  async run(args: string[], failure: string): Promise<Record<string, unknown>[]> {
    const output = join(this.#folder, "output.jsonl");
    writeFileSync(output, "");
    if ((await this.#start(args, "inherit", { WRANGLER_OUTPUT_FILE_PATH: output })).code !== 0)
      throw new CommandError(failure);
    return readFileSync(output, "utf8")
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }

  /** Gives the JSON that it prints, or else all that it said. */
  async ask<T>(args: string[]): Promise<{ readonly answer?: T; readonly said: string }> {
    const { code, stdout, stderr } = await this.#start(args, "pipe");
    const start = stdout.search(/^[[{]/m);
    return code === 0 && start >= 0
      ? { answer: JSON.parse(stdout.slice(start)), said: "" }
      : { said: (stderr || stdout).trim() };
  }

  async #start(args: string[], stdio: "inherit" | "pipe", more = {}) {
    const program = fileURLToPath(new URL("bin/wrangler.js", import.meta.resolve("wrangler/package.json")));
    // Wrangler runs several times, and most of each run goes on compiling its code.
    const cache = { NODE_COMPILE_CACHE: getCompileCacheDir() };
    const env = { ...cache, ...process.env, WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true", ...more };
    const child = spawn(process.execPath, [program, ...args], {
      cwd: this.#folder,
      env,
      stdio: stdio === "pipe" ? ["ignore", stdio, stdio] : stdio,
    });
    // Waiting for it to end, rather than ending with it, lets the file of secrets be removed.
    const pass = (signal: NodeJS.Signals) => child.kill(signal);
    for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, pass);
    const [[code], stdout, stderr] = await Promise.all([
      once(child, "close"),
      child.stdout?.toArray(),
      child.stderr?.toArray(),
    ]);
    for (const signal of ["SIGINT", "SIGTERM"] as const) process.off(signal, pass);
    return { code, stdout: stdout?.join("") ?? "", stderr: stderr?.join("") ?? "" };
  }

  [Symbol.dispose](): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
