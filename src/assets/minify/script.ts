import type { Toolchain } from "../toolchain.ts";
import { minifyJs } from "./js.ts";

/*
 * esbuild renames variables, as Hugo's minifier does, and js.ts does not. On 27 scripts of real themes that made them
 * 8% smaller when gzipped, which is Hugo's size. But starting it in workerd takes half a second of CPU and about 90 MB,
 * so it is kept for the scripts of which it saves a reader more than a few hundred bytes.
 */
const SMALLEST = 16_000;
/** esbuild's memory grows with its input, and counts against the isolate's. */
const LARGEST = 500_000;
/** A library that comes minified loses less than this share to js.ts, and has no long names left to shorten. */
const LEAST_SLACK = 0.1;

/** Minifies a script that is a resource. The result is stored, so this runs once for each version of the script. */
export async function minifyScript(source: string, toolchain: Pick<Toolchain, "esbuild">): Promise<string> {
  const tightened = minifyJs(source);
  const isSourceCode = tightened.length <= (1 - LEAST_SLACK) * source.length;
  if (!isSourceCode || source.length < SMALLEST || source.length > LARGEST) return tightened;
  // esbuild would replace the bytes that are not UTF-8.
  if (!source.isWellFormed()) return tightened;
  const { build } = await toolchain.esbuild();
  try {
    const { outputFiles } = await build({
      stdin: { contents: source },
      minify: true,
      charset: "utf8",
      legalComments: "inline",
      tsconfigRaw: "{}",
      write: false,
      logLevel: "silent",
    });
    return outputFiles[0]?.text.trimEnd() ?? tightened;
  } catch (error) {
    // A script with a syntax error is still published, so that the browser's message names its fault.
    if (error instanceof Error && "errors" in error) return tightened;
    throw error;
  }
}
