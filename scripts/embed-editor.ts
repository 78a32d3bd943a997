import { hash } from "node:crypto";
import { buildSync } from "esbuild";

/** The text of a module that holds the editor's script and styles, bundled for browsers. */
export function editorModule(root: string): string {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: ["editor/main.tsx", "editor/editor.css"],
    outdir: "unwritten",
    write: false,
    bundle: true,
    minify: true,
    format: "esm",
    target: ["safari16", "chrome111", "firefox115"],
  });
  const [script, styles] = [".js", ".css"].map((ending) => outputFiles.find(({ path }) => path.endsWith(ending))?.text);
  const version = hash("sha1", `${script}${styles}`).slice(0, 12);
  const heading = "// Made by scripts/embed-editor.ts from editor/, node_modules/preact/ and node_modules/idb-keyval/";
  return `${heading}\nexport const editorFiles = ${JSON.stringify({ version, script, styles })};\n`;
}
