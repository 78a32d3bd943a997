import { isUtf8 } from "node:buffer";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";

const root = join(import.meta.dirname, "..");

/** Turns builtin/ and theme/ into modules, since a Worker has no files to read them from. */
export function embed(): void {
  writeModule("src/render/builtin.generated.ts", "builtinLayouts", "builtin");
  writeModule("src/render/theme.generated.ts", "defaultTheme", "theme");
}

function writeModule(target: string, name: string, folder: string): void {
  const files = JSON.stringify(readTextFiles(join(root, folder)), null, 2);
  const code = `// Made from ${folder}/ by scripts/embed.ts.\nexport const ${name}: Record<string, string> = ${files};\n`;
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
