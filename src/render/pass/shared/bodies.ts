import type { PageContent, RenderedBody } from "../../../content/index.ts";
import { combineInputs } from "../../inputs.ts";
import type { Problem } from "../../types.ts";
import type { Remembered, StoreWrite } from "../effects.ts";
import type { RenderPass } from "../render-pass.ts";
import { keyOf } from "./values.ts";

interface SharedBody {
  readonly body: RenderedBody;
  readonly writes: readonly StoreWrite[];
  readonly warnings: readonly Problem[];
}

/** The HTML, its plain text and its summary, at two bytes a character. */
const BYTES_FOR_A_CHARACTER = 5;

/**
 * Renders a page's text once for all the outputs of a build. Hooks often set a flag in the page's store, such as
 * "hasMath", so those writes are repeated for each pass that takes the text. `outlined` is what making its headings
 * has already read and published.
 */
export function renderOnce(
  pass: RenderPass,
  key: string,
  content: PageContent,
  outlined: Omit<Remembered<unknown>, "value">,
): void {
  const { effects, edition, millis, warnings } = pass;
  const { fragments } = edition.caches;
  const found = fragments.get<SharedBody>(key, millis);
  if (found) {
    const shared = effects.replay(found);
    content.adopt(shared.body);
    for (const { owner, key, value } of shared.writes) pass.store(owner).Set(key, value);
    for (const { message, position } of shared.warnings) pass.warn(message, position);
    return;
  }
  const warned = warnings.size;
  const { value: body, writes, assets, inputs } = effects.watchWrites(() => content.render());
  if (!writes?.every(({ key, value }) => keyOf([key, value]) !== undefined)) return;
  const made: Remembered<SharedBody> = {
    value: { body, writes, warnings: warnings.size > warned ? [...warnings.values()].slice(warned) : [] },
    assets: [...outlined.assets, ...assets],
    inputs: combineInputs([outlined.inputs, inputs]),
  };
  fragments.set(key, made, BYTES_FOR_A_CHARACTER * body.html.length, millis);
}
