import type { Buffer } from "node:buffer";
import { damaged } from "./error.ts";

export interface TreeEntry {
  readonly kind: "folder" | "file" | "link" | "submodule";
  readonly name: string;
  readonly id: string;
}

const ID_BYTES = 20;
const FOLDER_MODE = 0x34;
const KINDS: Record<string, TreeEntry["kind"]> = { "40": "folder", "04": "folder", "12": "link", "16": "submodule" };

/** Where each entry starts, and where the last ends. One is a mode, a space, a name, a zero and an id. */
function boundsOf(tree: Buffer): number[] {
  const bounds = [0];
  for (let at = 0; at < tree.length; bounds.push(at)) {
    while (at < tree.length && tree[at] !== 0) at++;
    at += 1 + ID_BYTES;
    if (at > tree.length) throw damaged("a tree ends too soon");
  }
  return bounds;
}

export function entriesOf(tree: Buffer, bounds = boundsOf(tree)): TreeEntry[] {
  return bounds.slice(1).map((end, i) => {
    const text = tree.toString("utf8", bounds[i], end - ID_BYTES - 1);
    const name = text.slice(text.indexOf(" ") + 1).normalize("NFC");
    return { kind: KINDS[text.slice(0, 2)] ?? "file", name, id: tree.toString("hex", end - ID_BYTES, end) };
  });
}

/** Each entry's own bytes, with what they say. */
export function rawEntriesOf(tree: Buffer): (TreeEntry & { readonly bytes: Buffer })[] {
  const bounds = boundsOf(tree);
  return entriesOf(tree, bounds).map((entry, at) => ({ ...entry, bytes: tree.subarray(bounds[at], bounds[at + 1]) }));
}

export function subtreesOf(tree: Buffer): string[] {
  const ids: string[] = [];
  let start = 0;
  for (const end of boundsOf(tree).slice(1)) {
    const isFolder = tree[start] === FOLDER_MODE || tree[start + 1] === FOLDER_MODE;
    if (isFolder) ids.push(tree.toString("hex", end - ID_BYTES, end));
    start = end;
  }
  return ids;
}

/** The entries that only one of two trees has. Those that both begin or end with are not even decoded. */
export function differingEntries(a: Buffer, b: Buffer): [onlyInA: TreeEntry[], onlyInB: TreeEntry[]] {
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  while (head < shorter && a[head] === b[head]) head++;
  let tail = 0;
  while (head + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  const [inA, inB] = [boundsOf(a), boundsOf(b)];
  const first = inA.findLastIndex((bound) => bound <= head);
  const isShared = (fromA = -Infinity, fromB = -Infinity): boolean =>
    a.length - fromA <= tail && a.length - fromA === b.length - fromB;
  while (isShared(inA.at(-2), inB.at(-2))) {
    inA.pop();
    inB.pop();
  }
  const [ofA, ofB] = [entriesOf(a, inA.slice(first)), entriesOf(b, inB.slice(first))];
  const keyOf = ({ kind, id, name }: TreeEntry): string => kind + id + name;
  const without = (entries: TreeEntry[], others: TreeEntry[]): TreeEntry[] => {
    const keys = new Set(others.map(keyOf));
    return entries.filter((entry) => !keys.has(keyOf(entry)));
  };
  return [without(ofA, ofB), without(ofB, ofA)];
}
