import { Params, type Value } from "../../../go/values/value.ts";
import { Page } from "../../../objects/page/page.ts";

/** Learns what a template asks of the page that is being rendered. */
export interface PageWatcher {
  /** Calls one of the page's methods. `Params` takes a key. */
  ask(member: string, args: readonly Value[]): Value | undefined;
  /** The template read something that may set this page apart from every other. */
  readWhole(): void;
}

/** The methods that the catalog answers, and that many pages answer alike. */
const SHARED_MEMBERS = `Ancestors BundleType CurrentSection Draft FirstSection GetPage InSection IsBranch IsDescendant
  IsHome IsNode IsPage IsSection IsTranslated Kind Layout Param Parent Section SectionsEntries SectionsPath Type`;

/** Stands in for the page that is being rendered. Any member that is not among the shared ones reads its `id`. */
export class WatchedPage extends Page {
  readonly #watcher: PageWatcher;
  #params: Params | undefined;

  static {
    for (const member of SHARED_MEMBERS.split(/\s+/)) {
      const { length } = Reflect.get(Page.prototype, member);
      const method = function (this: WatchedPage, ...args: Value[]) {
        return this.#watcher.ask(member, args);
      };
      Reflect.set(WatchedPage.prototype, member, Object.defineProperty(method, "length", { value: length }));
    }
  }

  constructor(page: Page, watcher: PageWatcher) {
    super(page.site, page.id);
    this.#watcher = watcher;
  }

  override get id(): number {
    this.#watcher.readWhole();
    return super.id;
  }

  override Params(): Params {
    this.#params ??= new WatchedParams(this.project.page(super.id).Params(), this.#watcher);
    return this.#params;
  }
}

/** Reading one key asks only about that key. */
export class WatchedParams extends Params {
  readonly #watcher: PageWatcher;

  static {
    for (const member of ["keys", "values", "entries", "forEach", Symbol.iterator]) {
      const method = function (this: WatchedParams, ...args: unknown[]) {
        this.#watcher.readWhole();
        return Reflect.get(Map.prototype, member).apply(this, args);
      };
      Reflect.set(WatchedParams.prototype, member, method);
    }
  }

  constructor(params: Params, watcher: PageWatcher) {
    super(params);
    this.#watcher = watcher;
  }

  override get size(): number {
    this.#watcher.readWhole();
    return super.size;
  }

  override get(key: string): Value | undefined {
    return this.#watcher.ask("Params", [key]);
  }

  override has(key: string): boolean {
    return this.get(key) !== undefined;
  }
}
