import { posix } from "node:path";
import { compileGlob, type Matcher } from "../data/glob.ts";
import { toText } from "../go/values/cast.ts";
import { ItemList } from "../go/values/item-list.ts";
import { GoObject, type Value } from "../go/values/value.ts";
import { Lru } from "../support/lru.ts";

/** What a list of resources needs from its items, which may be pages. */
export interface ResourceLike extends GoObject {
  Name(): string;
  ResourceType(): string;
  /** The path in its bundle, which still finds it when front matter has given it another name. */
  readonly originalName?: string;
}

const globs = new Lru<Matcher>(200);

const rooted = (name: string): string => (name.startsWith("/") ? name : `/${name}`).toLowerCase();

/** Hugo's spelling of a path for look-ups. */
const normalised = (item: ResourceLike): string => rooted(item.originalName ?? item.Name()).replaceAll(" ", "-");

export class Resources extends ItemList<ResourceLike> {
  get typeName(): string {
    return "resource.Resources";
  }

  ByType(type: Value): Resources {
    const wanted = toText(type);
    return new Resources(this.items.filter((item) => item.ResourceType() === wanted));
  }

  Get(name: Value): ResourceLike | null {
    const wanted = rooted(toText(name).replace(/^\.\//, ""));
    return this.#named((candidate) => candidate === wanted)[0] ?? null;
  }

  GetMatch(pattern: Value): ResourceLike | null {
    return this.Match(pattern).at(0) ?? null;
  }

  Match(pattern: Value): Resources {
    const glob = rooted(toText(pattern));
    const matches = globs.get(glob) ?? compileGlob(glob);
    if (!globs.get(glob)) globs.set(glob, matches);
    return new Resources(this.#named(matches));
  }

  Mount(base: Value, target: Value): MountedResources {
    return new MountedResources(this.items, toText(base), toText(target));
  }

  #named(test: (name: string) => boolean): ResourceLike[] {
    const found = this.items.filter((item) => test(rooted(item.Name())));
    return found.length > 0 ? found : this.items.filter((item) => test(normalised(item)));
  }
}

/** Resources under `base`, seen under `target`. */
export class MountedResources extends GoObject {
  readonly byName: ReadonlyMap<string, ResourceLike>;

  constructor(items: readonly ResourceLike[], base: string, target: string) {
    super();
    // Under a target from the root, Hugo shows only those whose names begin with `base` just as it is spelled.
    const shown = target.startsWith("/") ? items.filter((item) => item.Name().startsWith(base)) : items;
    const moved = (name: string) => posix.join("/", target, name.startsWith(base) ? name.slice(base.length) : name);
    this.byName = new Map(shown.map((item) => [rooted(moved(item.Name())), item]));
  }

  get typeName(): string {
    return "resource.resourceMount";
  }

  Get(name: Value): ResourceLike | null {
    return this.byName.get(rooted(posix.join("/", toText(name)))) ?? null;
  }
}
