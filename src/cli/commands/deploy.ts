import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CommandError, defineCommand } from "../command.ts";
import { packagePath, readWranglerConfig } from "../package.ts";
import { readSecrets } from "../remote/secrets.ts";
import { printWarnings } from "../terminal.ts";

async function runWrangler(args: string[], cwd: string): Promise<void> {
  const program = fileURLToPath(new URL("bin/wrangler.js", import.meta.resolve("wrangler/package.json")));
  const env = { ...process.env, WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true" };
  const child = spawn(process.execPath, [program, ...args], { cwd, env, stdio: "inherit" });
  // Waiting for it to end, rather than ending with it, lets the file of secrets be removed.
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
  const [code] = await once(child, "exit");
  if (code !== 0) throw new CommandError("wrangler did not deploy the Worker; its message is above");
}

export const command = defineCommand({
  operands: [],
  flags: {
    name: { value: "NAME", help: "The Worker's name; each site needs its own (default: deckle)" },
    domain: { value: "HOST", help: "Serve on this domain of your Cloudflare account" },
    "dry-run": { help: "Check the bundle and upload nothing" },
  },
  example: "DECKLE_TOKEN=$(cat token.txt) deckle deploy --name my-blog --domain blog.example.com",
  async run(_, { name, domain, "dry-run": isDryRun }) {
    const secrets = await readSecrets();
    if (!secrets.DECKLE_TOKEN) {
      const message = `DECKLE_TOKEN is not set, so publishing is off unless the Worker has one already. Make one with "openssl rand -hex 24"`;
      printWarnings([{ message }]);
    }
    const defaults = readWranglerConfig();
    const config = {
      ...defaults,
      name: name ?? defaults.name,
      main: packagePath(String(defaults.main)),
      routes: domain ? [{ pattern: domain, custom_domain: true }] : undefined,
    };
    const scratch = mkdtempSync(join(tmpdir(), "deckle-deploy-"));
    try {
      writeFileSync(join(scratch, "wrangler.json"), JSON.stringify(config));
      writeFileSync(join(scratch, "secrets.json"), JSON.stringify(secrets), { mode: 0o600 });
      const withSecrets = Object.keys(secrets).length > 0 ? ["--secrets-file", "secrets.json"] : [];
      await runWrangler(
        ["deploy", "--config", "wrangler.json", ...withSecrets, ...(isDryRun ? ["--dry-run"] : [])],
        scratch,
      );
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
    if (!isDryRun) console.log('Deployed. Now run "deckle publish --url" with the address above.');
  },
});
