import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

/** Each module's first line names the packages that it holds, for the third-party notices. */
function writeModule(root: string, target: string, packages: readonly string[], make: () => string): void {
  const versionOf = (name: string) =>
    JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"), "utf8")).version;
  const sources = packages.map((name) => `node_modules/${name}/ ${versionOf(name)}`).join(", ");
  const heading = `// Made by scripts/embed-libraries.ts from ${sources}\n`;
  const path = join(root, target);
  if (!existsSync(path) || !readFileSync(path, "utf8").startsWith(heading))
    writeFileSync(path, `${heading}${make()}\n`);
}

/** Turns the files of libraries that are needed as data into modules, since a Worker has no files to read. */
export function embedLibraries(root: string): void {
  const read = (path: string) => readFileSync(join(root, "node_modules", path));
  writeModule(root, "src/assets/css/tailwind.generated.ts", ["tailwindcss"], () => {
    const sheets = ["index", "preflight", "theme", "utilities"].map((name) => [
      name,
      `${read(`tailwindcss/${name}.css`)}`,
    ]);
    return `export const tailwindStylesheets: Record<string, string> = ${JSON.stringify(Object.fromEntries(sheets))};`;
  });
  writeModule(root, "src/assets/images/font.generated.ts", ["@expo-google-fonts/open-sans"], () => {
    const font = read("@expo-google-fonts/open-sans/400Regular/OpenSans_400Regular.ttf");
    return `export const defaultFont: string = "${font.toString("base64")}";`;
  });
  // The sandbox runs a site's own plugins on its own copy of PostCSS.
  writeModule(root, "src/assets/css/postcss.generated.ts", ["postcss", "nanoid", "picocolors"], () => {
    const { outputFiles } = buildSync({
      absWorkingDir: root,
      stdin: { contents: 'module.exports = require("postcss");', resolveDir: root },
      bundle: true,
      minify: true,
      format: "cjs",
      platform: "browser",
      write: false,
    });
    return `export const postcssSource: string = ${JSON.stringify(outputFiles[0]?.text)};`;
  });
}
