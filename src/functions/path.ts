import { posix } from "node:path";
import { toText, toTextList } from "../go/values/cast.ts";
import { GoObject } from "../go/values/value.ts";
import { namespace } from "./namespace.ts";

/** As Go's `path.Clean`, which unlike Node's drops a trailing slash. */
export const cleanPath = (path: string): string => posix.normalize(path).replace(/(?<=.)\/$/s, "");

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);
const baseOf = (path: string): string => posix.basename(path) || (path ? "/" : ".");

function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") ? path.slice(dot) : "";
}

class SplitPath extends GoObject {
  readonly typeName = "paths.DirFile";
  readonly Dir: string;
  readonly File: string;

  constructor(path: string) {
    super();
    this.Dir = folderOf(path);
    this.File = path.slice(this.Dir.length);
  }

  String(): string {
    return `${this.Dir}|${this.File}`;
  }
}

export const pathFunctions = namespace("path", {
  Base: (_, path) => baseOf(toText(path)),
  BaseName: (_, path) => {
    const base = baseOf(toText(path));
    return base.slice(0, base.length - extensionOf(toText(path)).length);
  },
  Clean: (_, path) => cleanPath(toText(path)),
  Dir: (_, path) => cleanPath(folderOf(toText(path))),
  Ext: (_, path) => extensionOf(toText(path)),
  Join: (_, ...elements) => {
    const path = elements.flatMap(toTextList).filter(Boolean).join("/");
    return path && cleanPath(path);
  },
  Split: (_, path) => new SplitPath(toText(path)),
});
