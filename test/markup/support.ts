import { decodeMarkup } from "../../src/config/markup.ts";
import { Setting } from "../../src/config/settings.ts";
import { Markdown } from "../../src/markup/markdown/index.ts";
import { Passes } from "../../src/passes/runner.ts";
import { Lru } from "../../src/support/lru.ts";

function toValue(plain) {
  if (plain.constructor !== Object) return plain;
  return new Map(Object.entries(plain).map(([key, value]) => [key, toValue(value)]));
}

export const markupConfig = (markup = {}) => decodeMarkup(new Setting(toValue({ markup })), false);

const cache = new Lru(50_000_000);

/** Runs work until it has all that it needs. */
export function settle(work) {
  const passes = new Passes({}, cache);
  return passes.run(() => work(passes));
}

export function render(source, markup = {}, options = {}) {
  const markdown = new Markdown(markupConfig(markup), { emoji: options.emoji });
  return settle((needs) => markdown.render(markdown.parse(source, needs), { needs, ...options }));
}
