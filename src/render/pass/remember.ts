import type { Remembered } from "./effects.ts";
import type { RenderPass } from "./render-pass.ts";

/** Makes a value once for an edition, unless making it depended on anything else. `weigh` gives its bytes. */
export function remember<T>(
  { edition, effects }: RenderPass,
  name: string,
  make: () => T,
  weigh: (value: T) => number,
): T {
  const { fragments } = edition.caches;
  const key = `${edition.editionKey.id} ${name}`;
  const found = fragments.get(key) as Remembered<T> | undefined;
  if (found) return effects.replay(found);
  const made = effects.watch(make);
  if (made.isPure) fragments.set(key, made, weigh(made.value) + 256);
  return made.value;
}
