#!/usr/bin/env node
// Kept to syntax that old versions of Node can parse, so that they reach the message below.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import module from "node:module";
import { fileURLToPath } from "node:url";

const [NEEDED_MAJOR, NEEDED_MINOR] = [22, 19];
const [major, minor] = process.versions.node.split(".").map(Number);

/** The binary of the `node` package, which a checkout has and a project may add. */
function packagedNode() {
  const binary = process.platform === "win32" ? "node.exe" : "node";
  return ["../node_modules/node/bin/", "../../node/bin/"]
    .map((folder) => fileURLToPath(new URL(folder + binary, import.meta.url)))
    .find((path) => path !== process.execPath && existsSync(path));
}

function runWith(node) {
  const child = spawn(node, process.argv.slice(1), { stdio: "inherit", env: { ...process.env, DECKLE_RERUN: "1" } });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code) => process.exit(code === null ? 1 : code));
}

if (major > NEEDED_MAJOR || (major === NEEDED_MAJOR && minor >= NEEDED_MINOR)) {
  module.enableCompileCache();
  import("../dist/cli/main.js").then(async ({ main, guardConsole }) => {
    guardConsole();
    process.exitCode = await main(process.argv.slice(2));
  });
} else if (!process.env.DECKLE_RERUN && packagedNode()) {
  runWith(packagedNode());
} else {
  console.error(
    `Deckle needs Node ${NEEDED_MAJOR}.${NEEDED_MINOR} or later, and this is Node ${process.versions.node}. ` +
      "Get a newer one from https://nodejs.org.",
  );
  process.exit(1);
}
