/**
 * Hugo runs a cached partial or an asset's template once, for whichever page comes first. Here a page's bytes must not
 * depend on what was requested before, so a result is kept with what it asked of its page, and serves every page
 * that gives the same answers.
 */

import type { Scratch } from "../../../go/values/scratch.ts";
import type { Value } from "../../../go/values/value.ts";
import { Page } from "../../../objects/page/page.ts";
import { getOrMake } from "../../../support/memo.ts";
import { NO_INPUTS } from "../../inputs.ts";
import type { Remembered, StoreOwner, Watched } from "../effects.ts";
import type { RenderPass } from "../render-pass.ts";
import { type Answer, type Question, Questions } from "./questions.ts";
import { TemplateStore } from "./template-store.ts";
import { isPlainPage, keyOf } from "./values.ts";
import { WatchedPage } from "./watched-page.ts";

/** One call of a cached partial or of an asset's template. */
export interface Work {
  readonly kind: "partial" | "template";
  /** Names all that it depends on besides the edition and its questions. */
  readonly key: string;
  readonly dot: Value;
  /** The pages in the dot whose text it shares with its caller, which may have filled their stores, or may read them. */
  readonly given: readonly number[];
}

export interface Outcome<T> extends Watched<T> {
  /** Undefined if it suits this page alone. */
  readonly answers: readonly Answer[] | undefined;
}

/** A step in the look-up of a result: the next question to ask, or the result of those that were asked. */
type Step<T> = { readonly question: Question } | { readonly result: T };

interface Running {
  readonly work: Work;
  /** The pass's counts when it began. */
  readonly stateUses: number;
  readonly wholeReads: number;
  stores?: Map<StoreOwner, Scratch>;
}

function pagesIn(value: Value): Page[] {
  if (value instanceof Page) return value instanceof WatchedPage ? [] : [value];
  return value instanceof Map || Array.isArray(value) ? [...value.values()].flatMap(pagesIn) : [];
}

/** The work that one pass shares with others. */
export class Sharing {
  readonly questions: Questions;
  readonly #pass: RenderPass;
  /** Innermost last. */
  #running: Running[] = [];

  constructor(pass: RenderPass) {
    this.#pass = pass;
    this.questions = new Questions(pass);
  }

  get isRunning(): boolean {
    return this.#running.length > 0;
  }

  /** Undefined if the dot cannot be compared with that of another call. */
  describe(kind: Work["kind"], name: string, dot: Value): Work | undefined {
    const { effects, page, format, linkFormat, texts } = this.#pass;
    // Enclosing work that has this page came upon it as on any other, and must not depend on whose render it is.
    const watched = effects.isWatching || keyOf(dot) === undefined ? dot : this.#withWatchedPage(dot);
    const dotKey = keyOf(watched);
    if (dotKey === undefined) return undefined;
    const given = kind === "template" ? [] : pagesIn(watched).flatMap((other) => (this.isApart(other) ? [] : other.id));
    const surroundings = `${page.site.key} ${format.name} ${linkFormat.name} ${texts.isMakingText} ${texts.scope}`;
    return { kind, key: `${kind} ${name} ${surroundings} ${given} ${dotKey}`, dot: watched, given };
  }

  #withWatchedPage(dot: Value): Value {
    const { page } = this.#pass;
    if (dot === page) return this.questions.page;
    if (!(dot instanceof Map) || dot.constructor !== Map || !pagesIn(dot).includes(page)) return dot;
    return new Map(Array.from(dot, ([key, value]) => [key, this.#withWatchedPage(value)]));
  }

  /** Runs `make`, which gives a result for the work or finds one, and notes all that this takes. */
  run<T>(work: Work, make: () => T): Outcome<T> {
    const { effects, templateState } = this.#pass;
    this.#running.push({ work, stateUses: effects.stateUses, wholeReads: this.questions.wholeReads });
    try {
      const { value, answers } = this.questions.watch(() =>
        effects.watch(() => {
          const value = make();
          // The block of a `with partialCached` sees its caller's variables.
          if (templateState.decorated?.wasRun) effects.markImpure();
          return value;
        }),
      );
      return { ...value, answers };
    } finally {
      this.#running.pop();
    }
  }

  /** Makes an outcome count for whatever is being made around it, and gives its value. */
  use<T>(outcome: Outcome<T>): T {
    const { effects } = this.#pass;
    if (this.isRunning) this.questions.repeat(outcome.answers);
    else if (outcome.answers?.length !== 0) effects.markImpure();
    return effects.replay(outcome);
  }

  /** A result that was kept for a page that answers as this one does. */
  find<T>(work: Work): Outcome<T> | undefined {
    const { edition, millis } = this.#pass;
    const answers: Answer[] = [];
    for (let key = `${edition.editionKey.id} ${work.key}`; ; ) {
      const found = edition.caches.fragments.get<Step<T>>(key, millis);
      if (!found) return undefined;
      const { value: step, assets, inputs } = found;
      if ("result" in step) return { value: step.result, assets, inputs, answers, isPure: true, isComplete: true };
      const { given } = this.questions.answer(step.question);
      if (given === undefined) return undefined;
      answers.push({ question: step.question, given });
      key += ` ${step.question.id}${given}`;
    }
  }

  keep<T>(work: Work, answers: readonly Answer[], { value, assets, inputs }: Remembered<T>, bytes: number): void {
    const { edition, millis } = this.#pass;
    const { fragments } = edition.caches;
    let key = `${edition.editionKey.id} ${work.key}`;
    for (const { question, given } of answers) {
      fragments.set<Step<T>>(key, { value: { question }, assets: [], inputs: NO_INPUTS }, question.id.length, millis);
      key += ` ${question.id}${given}`;
    }
    fragments.set<Step<T>>(key, { value: { result: value }, assets, inputs }, bytes, millis);
  }

  /** A page's text is no part of the work that asks for it: it has its own rules for being kept. */
  suspended<T>(work: () => T): T {
    const running = this.#running;
    this.#running = [];
    try {
      return work();
    } finally {
      this.#running = running;
    }
  }

  /**
   * Whether a page's text is to be made in a pass of its own. Hooks and shortcodes often write to their page's store,
   * and that must not tie an index of all pages to the render that first asked for it.
   */
  isApart(page: Page): boolean {
    const running = this.#running.at(-1);
    if (!running || this.#pass.texts.isMakingText) return false;
    const { id } = page;
    if (running.work.kind === "template") return true;
    if (running.work.given.includes(id) || this.#pass.effects.stateUses > running.stateUses) return false;
    return id !== this.#pass.page.id || this.questions.wholeReads === running.wholeReads;
  }

  /** The store that an asset's template sees, while one is running. `own` gives that of the render. */
  templateStore(owner: StoreOwner, own: () => Scratch): Scratch | undefined {
    const template = this.#running.findLast(({ work }) => work.kind === "template");
    if (!template) return undefined;
    // A cached partial that uses it has effects which reusing its result would skip.
    if (template !== this.#running.at(-1)) this.#pass.effects.markImpure();
    const isWatched = owner instanceof WatchedPage;
    const plain = owner instanceof Page && !isWatched && !isPlainPage(owner) ? owner.Page() : owner;
    template.stores ??= new Map();
    return getOrMake(template.stores, plain, () => {
      const name = isWatched ? null : storeName(owner);
      return new TemplateStore(own, (key) => this.questions.ask("Store", [name, key]) === true);
    });
  }
}

export const storeName = (owner: StoreOwner): string =>
  owner instanceof Page ? `store ${owner.id}` : `store of ${owner === "hugo" ? "" : owner.key}`;
