// Builds the sites in sites/ with Hugo, and writes what it made of each to hugo/.
//
//   node test/conformance/record.ts [--hugo PROGRAM] [SITE...]
//
// PROGRAM is an extended edition of Hugo. The default is $HUGO, or else the `hugo` on the PATH.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { parseArgs } from "node:util";
import { writeSite } from "../support/folders.ts";
import { archivePath, type Files, pack, readArchive, siteNames } from "./archive.ts";

const { values, positionals } = parseArgs({
  options: { hugo: { type: "string", default: process.env.HUGO ?? "hugo" } },
  allowPositionals: true,
});

function hugo(...args: string[]): string {
  // A recording must depend on neither the network nor the machine's time zone.
  const env = { ...process.env, TZ: "UTC", HUGO_SECURITY_HTTP_URLS: "none" };
  const { error, status, stdout, stderr } = spawnSync(values.hugo, args, { env, encoding: "utf8" });
  if (error) throw new Error(`cannot run ${values.hugo}: ${error.message}. Name Hugo's program with --hugo or $HUGO`);
  if (status !== 0) throw new Error(`hugo ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

function readFolder(folder: string): Files {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path.replaceAll(sep, "/"), readFileSync(join(folder, path))]));
}

const version = /v[\d.]+/.exec(hugo("version"))?.[0];
for (const name of positionals.length > 0 ? positionals : siteNames()) {
  if (!siteNames().includes(name))
    throw new Error(`there is no site "${name}". The sites are ${siteNames().join(", ")}`);
  const folder = writeSite(readArchive("sites", name));
  hugo("--source", folder, "--cacheDir", join(folder, ".cache"));
  const files = readFolder(join(folder, "public"));
  rmSync(folder, { recursive: true });
  writeFileSync(
    archivePath("hugo", name),
    pack(`What Hugo ${version} writes for sites/${name}.txt. Made by record.ts.`, files),
  );
  console.log(`${name}: ${Object.keys(files).length} files`);
}
