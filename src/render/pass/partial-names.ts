import { posix } from "node:path";
import type { RenderPass } from "./render-pass.ts";

/**
 * A name that begins "./" or "../" is relative to the partial that uses it. Where that finds nothing, it is left
 * to be found from the partials' root, as it was before Hugo 0.167.
 */
export function resolvePartialName({ edition: { templates }, templateState }: RenderPass, name: string): string {
  if (!name.startsWith("./") && !name.startsWith("../")) return name;
  // The block of a `with partial` runs inside the partial that it calls, so the innermost may not be the user.
  for (const { file } of templateState.running.toReversed()) {
    const path = templates.bundle.layouts.find(({ source }) => source.file === file)?.path ?? "";
    const caller = /^_?partials\/(.*)$/.exec(path)?.[1];
    const resolved = caller && posix.join(caller, "..", name);
    if (resolved && templates.partial(resolved)) return resolved;
  }
  return name;
}
