import { Resource } from "../../assets/index.ts";
import { stringify } from "../../go/values/format.ts";
import { sortedEntries } from "../../go/values/member.ts";
import { html, isList, Safe, type Value } from "../../go/values/value.ts";
import { Page } from "../../objects/page/page.ts";
import { Site } from "../../objects/site/site.ts";
import { SiteError } from "../../support/error.ts";
import type { Watched } from "./effects.ts";
import type { SiteContext } from "./site-context.ts";

export function runPartial(context: SiteContext, name: string, dot: Value): Value {
  const partial = context.pass.edition.templates.partial(name, context.warn);
  if (!partial)
    throw new SiteError(
      `there is no partial "${name}"; add layouts/_partials/${name}, or check that the theme is all there`,
    );
  const { text, returned } = partial.program.execute(dot, context);
  return returned !== undefined ? returned : partial.isPlainText ? text : html(text);
}

/** Tells whether a template looked at anything that sets this page apart from the others of its site. */
class WatchedPage extends Page {
  wasRead = false;

  override get id(): number {
    this.wasRead = true;
    return super.id;
  }
}

/** A resource prints as its name, which files in other bundles have too. */
function variantKey(value: Value): string {
  if (value instanceof Page) return `page ${value.id}`;
  if (value instanceof Resource) return `resource ${value.Key()}`;
  if (isList(value)) return JSON.stringify(Array.from(value, variantKey));
  return value instanceof Map ? `map ${variantKey(sortedEntries(value))}` : stringify(value);
}

/**
 * Hugo keeps the result of whichever page came first. Here a result is kept beyond its render only if any page
 * would have given the same, so that a page's bytes do not depend on what was requested before.
 */
export function runCachedPartial(context: SiteContext, name: string, dot: Value, variants: readonly Value[]): Value {
  const { pass } = context;
  const key = `partial ${context.config.key} ${name} ${variantKey(variants)}`;
  const result = pass.oncePerList(key, (): Watched<Value> => {
    const site = dot instanceof Page ? dot.site : dot instanceof Site ? dot : undefined;
    const { fragments } = pass.edition.caches;
    const sharedKey = `${pass.edition.editionKey.id} ${pass.format.name} ${pass.linkFormat.name} ${site?.key} ${dot instanceof Page} ${key}`;
    const kept = site || dot === null ? fragments.get<Value>(sharedKey, pass.millis) : undefined;
    if (kept) return { ...kept, isPure: true };
    const watched = dot instanceof Page && dot === dot.Page() ? new WatchedPage(dot.site, dot.id) : undefined;
    const made = pass.effects.watch(() => runPartial(context, name, watched ?? dot));
    const isGeneral = watched ? !watched.wasRead : dot === null || dot instanceof Site;
    const text = made.value instanceof Safe ? made.value.text : made.value;
    if (isGeneral && made.isPure && typeof text === "string") fragments.set(sharedKey, made, text.length * 2);
    return { ...made, isPure: made.isPure && isGeneral };
  });
  return pass.effects.replay(result);
}
