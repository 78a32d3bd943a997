// Lets `npm start` and `npm test` work in a fresh clone. Plain JavaScript, since the Node that runs
// TypeScript is among the things that it installs.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/.package-lock.json")) {
  const { status } = spawnSync("npm ci --include=dev --no-audit --no-fund", { stdio: "inherit", shell: true });
  process.exit(status ?? 1);
}
