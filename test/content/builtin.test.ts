import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "../../src/go/template/index.ts";

const folder = join(import.meta.dirname, "../../builtin");
const read = (path) => readFileSync(join(folder, path), "utf8");
const paths = readdirSync(folder, { recursive: true }).filter((path) => path.includes("."));

test("the built-in templates parse, and just the paired shortcodes take a closing tag", () => {
  const paired = paths.filter((path) => parse(read(path), path).usesInner && path.startsWith("_shortcodes"));
  expect(paired.map((path) => path.match(/(\w+)\.html$/)[1]).sort()).toEqual(["comment", "details", "highlight", "qr"]);
});

test("they call every helper partial, and none that is missing", () => {
  const called = new Set(paths.flatMap((path) => read(path).match(/(?<=partial "_funcs\/)[^"]+/g) ?? []));
  expect([...called].sort()).toEqual(readdirSync(join(folder, "_partials/_funcs")).sort());
});
