import { isUtf8 } from "node:buffer";
import { hash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { editorModule } from "./embed-editor.ts";
import { embedLibraries } from "./embed-libraries.ts";

const root = join(import.meta.dirname, "..");

/** Turns builtin/ and theme/ into modules, since a Worker has no files to read them from. */
export function embed(): void {
  writeModule("src/render/builtin.generated.ts", "builtinLayouts", "builtin");
  writeModule("src/render/theme.generated.ts", "defaultTheme", "theme");
  embedLibraries(root);
  writeIfChanged("src/worker/write/editor.generated.ts", editorModule(root));
  const id = `export const BUILD_ID: string = "${buildId()}";`;
  writeIfChanged("src/render/build.generated.ts", `// Made by scripts/embed.ts.\n${id}\n`);
}

/** A hash of all that the Worker is built from. Other code may render other bytes, so what outlasts it names this. */
function buildId(): string {
  const sources = Object.entries(readTextFiles(join(root, "src"))).filter(
    ([path]) => !path.endsWith("build.generated.ts"),
  );
  const lock = readFileSync(join(root, "package-lock.json"), "utf8");
  return hash("sha1", JSON.stringify([sources, lock]), "hex").slice(0, 12);
}

function writeModule(target: string, name: string, folder: string): void {
  const files = JSON.stringify(readTextFiles(join(root, folder)), null, 2);
  const code = `// Made from ${folder}/ by scripts/embed.ts.\nexport const ${name}: Record<string, string> = ${files};\n`;
  writeIfChanged(target, code);
}

function writeIfChanged(target: string, code: string): void {
  const path = join(root, target);
  // Writing the same bytes again would wake every file watcher.
  if (!existsSync(path) || readFileSync(path, "utf8") !== code) writeFileSync(path, code);
}

function readTextFiles(folder: string): Record<string, string> {
  if (!existsSync(folder)) return {};
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.startsWith("."))
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, "/"));
  const files: Record<string, string> = {};
  for (const path of paths.sort()) {
    const bytes = readFileSync(join(folder, path));
    if (isUtf8(bytes)) files[path] = bytes.toString().replaceAll("\r\n", "\n");
  }
  return files;
}

if (process.argv[1] === import.meta.filename) embed();
