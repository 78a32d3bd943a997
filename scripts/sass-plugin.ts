import { readFile } from "node:fs/promises";
import { runInNewContext } from "node:vm";
import type { Plugin } from "esbuild";

const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const FUNCTION_CALL = new RegExp(String.raw`new self\.Function\((${STRING}), (${STRING})\)`, "g");

/** Dart Sass takes workerd for Node.js, or else for a browser, and in either case reaches for what is not there. */
const SURROUNDINGS = `
var process, require, __dirname, __filename;
var dartNodeIsActuallyNode = false;
var self = Object.create(globalThis, {
  process: { value: undefined, writable: true },
  location: { value: { href: "file:///" } },
});`;

function patch(source: string): string {
  const surroundings = /^var dartNodeIsActuallyNode = .*$[\s\S]*?^var self = .*$/m;
  const patched = source
    .replace(surroundings, SURROUNDINGS)
    .replace(FUNCTION_CALL, (_, name, body) => `(function (${runInNewContext(name)}) {${runInNewContext(body)}\n})`);
  if (!surroundings.test(source) || patched.includes("self.Function(")) {
    throw new Error("sass.dart.js has changed; bring scripts/sass-plugin.ts up to date");
  }
  return patched;
}

/** Makes Dart Sass run in workerd, which forbids making functions from text. */
export const sassPlugin: Plugin = {
  name: "sass-for-workerd",
  setup(build) {
    build.onLoad({ filter: /[\\/]sass\.dart\.js$/ }, async ({ path }) => ({
      contents: patch(await readFile(path, "utf8")),
    }));
  },
};
