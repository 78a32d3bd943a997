import type { PageContent, RenderedBody } from "../../../content/index.ts";
import type { Page } from "../../../objects/page/page.ts";
import { combineInputs } from "../../inputs.ts";
import type { Problem } from "../../types.ts";
import type { Remembered, StoreUse } from "../effects.ts";
import type { RenderPass } from "../render-pass.ts";
import { keyOf } from "./values.ts";

interface SharedBody {
  readonly body: RenderedBody;
  /** What its page's store held before it, under the keys that it asked for. */
  readonly reads: readonly StoreUse[];
  readonly writes: readonly StoreUse[];
  readonly warnings: readonly Problem[];
}

/** The HTML, its plain text and its summary, at two bytes a character. */
const BYTES_FOR_A_CHARACTER = 5;

/** Undefined if the uses could not be checked and repeated in another pass. */
function sortUses(page: Page, uses: readonly StoreUse[]): Pick<SharedBody, "reads" | "writes"> | undefined {
  const [reads, writes]: [StoreUse[], StoreUse[]] = [[], []];
  const seen = new Set<string | undefined>();
  for (const use of uses) {
    // Reading any other store may run a text or a layout.
    if ((use.kind === "read" && use.owner !== page) || keyOf([use.key, use.value]) === undefined) return undefined;
    if (use.kind === "write") writes.push(use);
    else if (!seen.has(keyOf(use.key))) reads.push(use);
    if (use.owner === page) seen.add(keyOf(use.key));
  }
  return { reads, writes };
}

/**
 * Renders a page's text once for all the outputs of a build. Shortcodes and hooks often keep flags and counters in the
 * page's store, so a text serves any pass whose store answers as the first one's did, and repeats its writes there.
 * `outlined` is what opening the text and making its headings have already read and published.
 */
export function renderOnce(
  pass: RenderPass,
  { page, key }: { readonly page: Page; readonly key: string },
  content: PageContent,
  outlined: Omit<Remembered<unknown>, "value">,
): void {
  const { effects, edition, millis, warnings } = pass;
  const { fragments } = edition.caches;
  const found = fragments.get<SharedBody>(key, millis);
  if (found?.value.reads.every(({ key, value }) => keyOf(pass.store(page).held(key)) === keyOf(value))) {
    const shared = effects.replay(found);
    content.adopt(shared.body);
    for (const { owner, key, value } of shared.writes) pass.store(owner).Set(key, value);
    for (const { message, position } of shared.warnings) pass.warn(message, position);
    return;
  }
  const warned = warnings.size;
  const { value: body, storeUses, assets, inputs } = effects.watchStores(() => content.render());
  const uses = storeUses && sortUses(page, storeUses);
  if (!uses) return;
  const made: Remembered<SharedBody> = {
    value: { body, ...uses, warnings: warnings.size > warned ? [...warnings.values()].slice(warned) : [] },
    assets: [...outlined.assets, ...assets],
    inputs: combineInputs([outlined.inputs, inputs]),
  };
  fragments.set(key, made, BYTES_FOR_A_CHARACTER * body.html.length, millis);
}
