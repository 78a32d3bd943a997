import { Resource } from "../../assets/index.ts";
import { stringify } from "../../go/values/format.ts";
import { sortedEntries } from "../../go/values/member.ts";
import { html, isList, type Value } from "../../go/values/value.ts";
import { Page } from "../../objects/page/page.ts";
import { SiteError } from "../../support/error.ts";
import type { Outcome } from "./shared/sharing.ts";
import { weightOf } from "./shared/values.ts";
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

/** A resource prints as its name, which files in other bundles have too. */
function variantKey(value: Value): string {
  if (value instanceof Page) return `page ${value.id}`;
  if (value instanceof Resource) return `resource ${value.Key()}`;
  if (isList(value)) return JSON.stringify(Array.from(value, variantKey));
  return value instanceof Map ? `map ${variantKey(sortedEntries(value))}` : stringify(value);
}

/** The result for this dot: one that an earlier render kept, or a new one. */
function resultFor(context: SiteContext, name: string, dot: Value, variants: string): Outcome<Value> {
  const { pass } = context;
  const { sharing, effects } = pass;
  const work = sharing.describe("partial", `${context.config.key} ${name}`, dot);
  if (!work) return { ...effects.watch(() => runPartial(context, name, dot)), isPure: false, answers: [] };
  return (
    sharing.find(work) ??
    pass.once(`${work.key} ${variants}`, () => {
      const made = sharing.run(work, () => runPartial(context, name, work.dot));
      if (made.isPure && made.answers) sharing.keep(work, made.answers, made, weightOf(made.value));
      return made;
    })
  );
}

/**
 * As in Hugo, the first call with some variants answers the later ones, whatever their dots. Inside a value that may be
 * kept, that holds only for a partial with effects, since the value must not depend on the calls that came before it.
 */
export function runCachedPartial(context: SiteContext, name: string, dot: Value, variants: readonly Value[]): Value {
  const { pass } = context;
  const key = `${context.config.key} ${name} ${variantKey(variants)}`;
  const isNested = pass.effects.isWatching;
  const first = pass.cachedPartials.get(key);
  if (first && !(isNested && first.isPure)) return pass.sharing.use(first);
  const made = pass.fromFirstPager(key, () => resultFor(context, name, dot, key));
  if (!first && !(isNested && made.isPure)) pass.cachedPartials.set(key, made);
  return pass.sharing.use(made);
}
