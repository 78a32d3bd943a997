import { loadSass, type Sass, type Toolchain, type Transpiler } from "../../assets/toolchain.ts";
import { MemoryBudget } from "../../support/memory-budget.ts";
import { sharpProcessor } from "./images.ts";
import { nodeNetwork } from "./network.ts";

/** The native builds are of the same versions as the Worker's, and are optional, since some systems have none. */
async function sass(transpiler: Transpiler): Promise<Sass> {
  const loading = transpiler === "dartsass" ? import("sass-embedded") : import("sass-embedded-classic");
  return loading.then(
    ({ compileStringAsync }) => ({ native: compileStringAsync }) as Sass,
    () => loadSass(transpiler),
  );
}

export const nodeToolchain: Toolchain = {
  memory: new MemoryBudget(1 << 30),
  sass,
  esbuild: () => import("esbuild"),
  images: sharpProcessor,
  network: nodeNetwork,
};
