import type { build } from "esbuild";
import type { compileString, compileStringAsync } from "sass";
import type { Network } from "../sources/index.ts";
import type { MemoryBudget } from "../support/memory-budget.ts";
import type { Encoding, NativeStep } from "./images/plan.ts";
import type { Bitmap } from "./images/png.ts";

/** Decodes, reshapes and encodes. It takes pixels as they are stored, whatever their EXIF orientation. */
export interface ImageProcessor {
  /** There is at most one step of each kind, in this order: mirror, rotate, resize or cover, blur, sharpen. */
  process(bytes: Uint8Array, steps: readonly NativeStep[], encoding: Encoding): Promise<Uint8Array>;
  /** For a processor that can take and give plain pixels, and so spare a PNG each way. */
  readonly pixels?: {
    decode(image: Uint8Array | Bitmap, steps: readonly NativeStep[]): Promise<Bitmap>;
    encode(image: Bitmap, steps: readonly NativeStep[], encoding: Encoding): Promise<Uint8Array>;
  };
}

/** Sass in JavaScript is quickest when it is synchronous. Native Sass is another process, and is quickest when not. */
export type Sass = { readonly compileString: typeof compileString } | { readonly native: typeof compileStringAsync };
export type Transpiler = "libsass" | "dartsass";

/**
 * Dart Sass 1.77 stands in for LibSass. Later versions keep declarations after nested rules where they were
 * written, which changes which of them wins, and they are dropping syntax that older themes use.
 */
export const loadSass = (transpiler: Transpiler): Promise<Sass> =>
  transpiler === "dartsass" ? import("sass") : (import("sass-classic") as Promise<unknown> as Promise<Sass>);

/** The heavy tools, which differ between workerd and Node. Each loads when it is first used. */
export interface Toolchain {
  readonly memory: MemoryBudget;
  sass(transpiler: Transpiler): Promise<Sass>;
  esbuild(): Promise<{ readonly build: typeof build }>;
  /** QuickJS, compiled. A runtime that may compile Wasm leaves this out, and the library loads its own. */
  quickJs?(): Promise<WebAssembly.Module>;
  readonly images: ImageProcessor;
  readonly network: Network;
}
