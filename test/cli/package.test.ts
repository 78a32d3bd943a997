import { readdirSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";

const path = (...parts) => join(import.meta.dirname, "../..", ...parts);
const read = (...parts) => readFileSync(path(...parts), "utf8");

test("the notices name libraries of each kind: direct, indirect and WebAssembly", () => {
  const notices = read("dist/THIRD-PARTY-NOTICES.txt");
  for (const name of ["hono", "marked", "immutable", "esbuild-wasm"]) expect(notices).toContain(`=\n${name} `);
  expect(notices).not.toContain("=\nvitest ");
});

test("a place in the Worker maps to its line in the source, and no map is among the modules", () => {
  const modules = readdirSync(path("dist/worker"));
  expect(modules.filter((name) => name.endsWith(".map"))).toEqual([]);
  const words = "processing images needs the IMAGES binding";
  const code = modules
    .map((name) => (name.endsWith(".js") ? read("dist/worker", name) : ""))
    .find((code) => code.includes(words));
  const map = new SourceMap(JSON.parse(read("dist/worker", /sourceMappingURL=(\S+)\n$/.exec(code)[1])));
  const before = code.slice(0, code.indexOf(words)).split("\n");
  const { originalSource, originalLine } = map.findEntry(before.length - 1, before.at(-1).length);
  expect(read(originalSource).split("\n")[originalLine]).toContain(words);
});
