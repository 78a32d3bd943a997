import { createHash } from "node:crypto";
import { type Entry, Flag } from "../../catalog/entry.ts";
import {
  bundleType,
  type FileName,
  lastPart,
  parentPath,
  parseFileName,
  spelledPagePath,
} from "../../catalog/logical-path.ts";
import type { SiteConfig } from "../../config/types.ts";
import { GoObject, type Value } from "../../go/values/value.ts";

/** A page's `.File`. */
export class SourceFile extends GoObject {
  readonly #entry: Entry;
  readonly #path: string;
  readonly #name: FileName;
  readonly #language: string;

  constructor(entry: Entry, contentPath: string, config: SiteConfig) {
    super();
    this.#entry = entry;
    this.#path = contentPath;
    this.#name = parseFileName(contentPath, (code) => config.languageKeys.includes(code));
    this.#language = config.language.key;
  }

  get typeName(): string {
    return "*source.File";
  }

  override equals(other: Value): boolean {
    return other instanceof SourceFile && other.#entry.file === this.#entry.file;
  }

  Path(): string {
    return this.#path;
  }

  Filename(): string {
    return `/${this.#entry.file}`;
  }

  /** Hugo's own record of the file, from which themes work out links to its source. */
  FileInfo(): Value {
    const name = this.LogicalName();
    const file = this.Filename();
    const root = file.endsWith(`/${this.#path}`) ? file.slice(0, -this.#path.length - 1) : parentPath(file);
    const meta = new Map(Object.entries({ BaseDir: "", SourceRoot: root, Filename: file, Name: name }));
    return new Map(Object.entries<Value>({ Name: name, IsDir: false, Meta: meta }));
  }

  Dir(): string {
    return `${this.#name.folder.slice(1)}/`;
  }

  LogicalName(): string {
    return lastPart(this.#path);
  }

  BaseFileName(): string {
    return this.LogicalName().replace(/\.[^.]*$/, "");
  }

  TranslationBaseName(): string {
    return this.#name.name;
  }

  ContentBaseName(): string {
    return lastPart(this.IsContentAdapter() ? this.#name.folder : spelledPagePath(this.#name));
  }

  Ext(): string {
    return this.#name.extension;
  }

  Section(): string {
    const [, section = "", ...below] = this.#name.folder.split("/");
    return bundleType(this.#name) === "leaf" && below.length === 0 ? "" : section;
  }

  UniqueID(): string {
    return createHash("md5").update(this.#path).digest("hex");
  }

  IsContentAdapter(): boolean {
    return (this.#entry.flags & Flag.adapted) !== 0;
  }

  IsZero(): boolean {
    return false;
  }

  String(): string {
    return this.BaseFileName();
  }

  // Hugo has removed these two.

  Extension(): string {
    return this.Ext();
  }

  Lang(): string {
    return this.#language;
  }
}
