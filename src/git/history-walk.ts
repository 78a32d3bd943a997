import { Buffer } from "node:buffer";
import { damaged } from "./error.ts";
import { type Commit, pageFileOf, type StoredHistory, trimmed } from "./history.ts";
import type { GitObjects } from "./objects.ts";
import { type GitObject, type ObjectType, readPack } from "./pack.ts";
import type { Remote } from "./remote.ts";
import { differingEntries } from "./trees.ts";

const SEEN_DIGITS = 12;
/** Each commit brings its own copy of every folder that it changed, so a fetch is bounded by what it inflates to. */
const DEPTH = 400;
const HELD_BYTES = 24 << 20;
const FETCHES_IN_A_STEP = 4;
const NO_TREE = Buffer.alloc(0);

interface Parsed extends Omit<Commit, "files"> {
  readonly tree: string;
  readonly parents: readonly string[];
}

function isoDate(seconds: string, offset: string): string {
  const minutes = Math.sign(Number(offset)) * (60 * Number(offset.slice(1, 3)) + Number(offset.slice(3)));
  const local = new Date(1000 * (Number(seconds) + 60 * minutes)).toISOString().slice(0, 19);
  return `${local}${offset.slice(0, 3)}:${offset.slice(3)}`;
}

export function parseCommit({ id: hash, bytes }: GitObject): Parsed {
  const text = Buffer.from(bytes).toString();
  const [head = "", subject = "", ...body] = text.split("\n\n");
  const person = (role: string) => {
    const [, name = "", email = "", seconds = "0", offset = "+0000"] =
      new RegExp(`^${role} (.*?) ?<(.*)> (\\d{1,11}) ([+-]\\d{4})`, "m").exec(head) ?? [];
    return { name, email, date: isoDate(seconds, offset) };
  };
  const author = person("author");
  return {
    hash,
    tree: head.slice("tree ".length, head.indexOf("\n")),
    parents: Array.from(head.matchAll(/^parent (\w+)/gm), ([, parent = ""]) => parent),
    authorName: author.name,
    authorEmail: author.email,
    authorDate: author.date,
    commitDate: person("committer").date,
    subject: subject.trim().replaceAll("\n", " "),
    body: body.join("\n\n").trim(),
  };
}

/** The commits and trees that are at hand: those of the latest fetch, and those of the last deploy. */
class Window {
  readonly #remote: Remote;
  readonly #saved: GitObjects;
  #held = new Map<string, GitObject>();
  #depth = DEPTH;

  constructor(remote: Remote, saved: GitObjects) {
    this.#remote = remote;
    this.#saved = saved;
  }

  readonly #find = (id: string): GitObject | undefined => this.#held.get(id) ?? this.#saved.find(id);

  async fetch(commits: readonly string[], known: string | undefined): Promise<void> {
    this.#held = new Map();
    let bytes = 0;
    const options = { holds: (type: ObjectType) => type !== "blob", outside: this.#find };
    for await (const object of readPack(this.#remote.fetchCommits(commits, this.#depth, known), options)) {
      if (object.type !== "commit" && object.type !== "tree") continue;
      this.#held.set(object.id, object);
      bytes += object.bytes.length;
      if (bytes > HELD_BYTES && this.#depth > 2) {
        this.#depth = Math.max(2, this.#depth >> 2);
        return;
      }
    }
  }

  commit(id: string): Parsed | undefined {
    const object = this.#find(id);
    return object && parseCommit(object);
  }

  /** The files that a commit changed. As for Hugo, a merge changes none. Undefined if a tree is not at hand. */
  changedBy({ tree, parents }: Parsed): string[] | undefined {
    if (parents.length > 1) return [];
    const parent = parents[0] === undefined ? undefined : this.commit(parents[0]);
    if (parents.length > 0 && !parent) return undefined;
    const files = new Set<string>();
    const folders = new Map<string, (string | undefined)[]>([["", [parent?.tree, tree]]]);
    for (const [folder, ids] of folders) {
      const [before, after] = [0, 1].map((side) => (ids[side] ? this.#find(ids[side])?.bytes : NO_TREE));
      if (!before || !after) return undefined;
      for (const [side, entries] of differingEntries(Buffer.from(before), Buffer.from(after)).entries()) {
        for (const { kind, name, id } of entries) {
          if (kind !== "folder") files.add(folder + name);
          else folders.set(`${folder}${name}/`, Object.assign(folders.get(`${folder}${name}/`) ?? [], { [side]: id }));
        }
      }
    }
    return [...files];
  }
}

const markOf = (commit: string): string => commit.slice(0, SEEN_DIGITS);
const marksIn = (seen: string): string[] => seen.match(new RegExp(`.{${SEEN_DIGITS}}`, "g")) ?? [];

/**
 * One bounded step of bringing a history up to a commit, newest first as `git log` goes. It stops at the commits that
 * the history has, so a push costs only its own. Call it until the result has that head and nothing unfinished.
 */
export async function extendHistory(
  { remote, objects, commit, folder }: { remote: Remote; objects: GitObjects; commit: string; folder: string },
  stored: StoredHistory | undefined,
): Promise<StoredHistory> {
  const empty: StoredHistory = { version: 1, folder, head: "", commits: [], seen: "" };
  const old = stored?.folder === folder && (stored.head || stored.unfinished) ? stored : empty;
  const walk = old.unfinished ?? { head: commit, commits: [], seen: "", next: [commit], hasMetHead: false };
  const [known, walked] = [new Set(marksIn(old.seen)), new Set(marksIn(walk.seen))];
  const [commits, next, window] = [[...walk.commits], new Set(walk.next), new Window(remote, objects)];
  let { hasMetHead } = walk;
  for (let fetches = 0; next.size > 0; ) {
    const atHand = [...next].flatMap((id) => window.commit(id) ?? []);
    const [newest] =
      atHand.length < next.size ? [] : atHand.sort((a, b) => Date.parse(b.commitDate) - Date.parse(a.commitDate));
    const changed = newest && window.changedBy(newest);
    if (!changed) {
      if (fetches === FETCHES_IN_A_STEP) break;
      await window.fetch([...next], fetches++ === 0 && old.head && objects.find(old.head) ? old.head : undefined);
      continue;
    }
    const { tree: _, parents, ...details } = newest;
    const files = changed.flatMap((path) => pageFileOf(path, folder));
    if (files.length > 0) commits.push({ ...details, files });
    walked.add(markOf(newest.hash));
    next.delete(newest.hash);
    hasMetHead ||= parents.includes(old.head);
    for (const parent of parents) if (!known.has(markOf(parent)) && !walked.has(markOf(parent))) next.add(parent);
  }
  const seen = [...walked].join("");
  if (next.size > 0 && seen === walk.seen) throw damaged("the history has a gap");
  if (next.size > 0) return { ...old, unfinished: { head: walk.head, commits, seen, next: [...next], hasMetHead } };
  // After a forced push the old commits are no longer ancestors, so the next step starts afresh.
  if (old.head && !hasMetHead) return empty;
  return { version: 1, folder, head: walk.head, commits: trimmed([...commits, ...old.commits]), seen: seen + old.seen };
}
