import { checkFileCount } from "../storage/site-files.ts";
import { firstWhere } from "../support/binary-search.ts";
import type { Warn } from "../support/error.ts";

const MOST_HOPS = 40;

/** Where a path really is, or undefined if it leaves the site or goes round in circles. */
function resolve(path: string, links: ReadonlyMap<string, string>): string | undefined {
  const ahead = path.split("/").reverse();
  const resolved: string[] = [];
  for (let hops = 0, name = ahead.pop(); name !== undefined; name = ahead.pop()) {
    if (name === ".." && resolved.pop() === undefined) return undefined;
    if (name === ".." || name === "." || name === "") continue;
    const target = links.get([...resolved, name].join("/"));
    if (target === undefined) resolved.push(name);
    else if (target.startsWith("/") || ++hops > MOST_HOPS) return undefined;
    else ahead.push(...target.split("/").reverse());
  }
  return resolved.join("/");
}

/** The copies that symbolic links stand for. `files` are in path order, and `links` gives each link's target. */
export function followLinks<T extends { path: string }>(
  files: readonly T[],
  links: ReadonlyMap<string, string>,
  warn: Warn,
): T[] {
  const copies: T[] = [];
  let followed = 0;
  const indexOf = (path: string): number => firstWhere(files.length, (at) => (files[at] as T).path >= path);
  const follow = (link: string, shownAs: string, through: readonly string[]): void => {
    checkFileCount(++followed + copies.length + files.length, shownAs);
    const target = resolve(link, links);
    const folder = `${target}/`;
    const chain = [...through, link];
    if (!target || chain.some((path) => path.startsWith(folder))) {
      warn("this link was left out: it leads outside the site, or to a folder that holds it", { file: shownAs });
      return;
    }
    const file = files[indexOf(target)];
    const found = file?.path === target ? [file] : files.slice(indexOf(folder), indexOf(`${target}0`));
    for (const copy of found) copies.push({ ...copy, path: shownAs + copy.path.slice(target.length) });
    const inner = file?.path === target ? [] : [...links.keys()].filter((path) => path.startsWith(folder));
    for (const path of inner) follow(path, shownAs + path.slice(target.length), chain);
    if (found.length + inner.length === 0) warn("this link was left out: it leads nowhere", { file: shownAs });
  };
  for (const link of links.keys()) follow(link, link, []);
  return copies;
}
