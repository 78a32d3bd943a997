import { readMember } from "../../../go/values/member.ts";
import type { Value } from "../../../go/values/value.ts";
import type { RenderPass } from "../render-pass.ts";
import { keyOf } from "./values.ts";
import { type PageWatcher, WatchedPage } from "./watched-page.ts";

/** A call of a method of the page that is being rendered. `Store` asks whether a store holds a key. */
export interface Question {
  readonly id: string;
  readonly member: string;
  readonly args: readonly Value[];
}

export interface Answer {
  readonly question: Question;
  /** The key of the value that was given. */
  readonly given: string;
}

/** Work that asks more than this is unlikely to meet another page that answers alike. */
const MOST_QUESTIONS = 48;

/** All that shared work has asked about one pass's page, in order. */
export class Questions implements PageWatcher {
  /** How often the page was read in a way that no question describes. */
  wholeReads = 0;
  readonly #pass: RenderPass;
  readonly #log: Answer[] = [];
  #page: WatchedPage | undefined;

  constructor(pass: RenderPass) {
    this.#pass = pass;
  }

  get page(): WatchedPage {
    this.#page ??= new WatchedPage(this.#pass.page, this);
    return this.#page;
  }

  readWhole(): void {
    this.wholeReads++;
  }

  ask(member: string, args: readonly Value[]): Value | undefined {
    const id = keyOf([member, ...args]);
    if (id !== undefined && !args.includes(this.page)) return this.answer({ id, member, args }).value;
    this.readWhole();
    return this.#call(member, args);
  }

  answer(question: Question): { value: Value | undefined; given: string | undefined } {
    const value = this.#call(question.member, question.args);
    const given = value === undefined ? "" : keyOf(value);
    if (given === undefined) this.readWhole();
    else this.#log.push({ question, given });
    return { value, given };
  }

  #call(member: string, args: readonly Value[]): Value | undefined {
    const { page } = this.#pass;
    if (member === "Params") return page.Params().get(args[0] as string);
    if (member !== "Store") return readMember(page, member, args);
    return this.#pass.storeHolds(args[0] as string | null, args[1] as string);
  }

  /** Gives what the work asked, without repeats, or undefined if its result suits this page alone. */
  watch<T>(work: () => T): { value: T; answers: readonly Answer[] | undefined } {
    const start = this.#log.length;
    const { wholeReads } = this;
    const value = work();
    if (this.wholeReads > wholeReads) return { value, answers: undefined };
    if (this.#log.length === start) return { value, answers: [] };
    const answers = new Map(this.#log.slice(start).map((answer) => [answer.question.id + answer.given, answer]));
    return { value, answers: answers.size > MOST_QUESTIONS ? undefined : [...answers.values()] };
  }

  /** Makes a result that is reused within the pass count as it did when it was made. */
  repeat(answers: readonly Answer[] | undefined): void {
    if (answers) this.#log.push(...answers);
    else this.readWhole();
  }
}
