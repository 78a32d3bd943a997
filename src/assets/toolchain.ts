import type { build } from "esbuild";
import type { compileString } from "sass";
import type { Encoding, NativeStep } from "./images/plan.ts";

/** Decodes, reshapes and encodes. It takes pixels as they are stored, whatever their EXIF orientation. */
export interface ImageProcessor {
  /** There is at most one step of each kind, in this order: mirror, rotate, resize or cover, blur, sharpen. */
  process(bytes: Uint8Array, steps: readonly NativeStep[], encoding: Encoding): Promise<Uint8Array>;
}

/** The heavy tools, which differ between workerd and Node. Each loads when it is first used. */
export interface Toolchain {
  sass(): Promise<{ readonly compileString: typeof compileString }>;
  esbuild(): Promise<{ readonly build: typeof build }>;
  readonly images: ImageProcessor;
}
