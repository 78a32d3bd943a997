import { toLower } from "../../go/text/letter-case.ts";

const NOT_IN_GITHUB_ID = /[^\p{L}\p{Nd}_ -]/gu;

/** Makes an id in one of Hugo's styles: `github`, `github-ascii` or `blackfriday`. */
export function anchorize(text: string, style = "github"): string {
  if (style === "blackfriday") return toLower((text.match(/[\p{L}\p{N}]+/gu) ?? []).join("-"));
  const kept =
    style === "github-ascii"
      ? text
          .normalize("NFD")
          .replace(/\p{Mn}/gu, "")
          .trim()
          .replace(/[^\w -]/g, "")
      : text.trim().replace(NOT_IN_GITHUB_ID, "");
  return toLower(kept).replaceAll(" ", "-");
}

/** The ids of one document. */
export class Anchors {
  /** In document order. An id that the author wrote twice is here twice. */
  readonly all: string[] = [];
  /** For each id in use, the last suffix that was tried on it. */
  readonly #suffixes = new Map<string, number>();

  add(id: string): void {
    this.all.push(id);
    if (!this.#suffixes.has(id)) this.#suffixes.set(id, 0);
  }

  addUnique(wanted: string): string {
    let id = wanted;
    let suffix = this.#suffixes.get(wanted);
    if (suffix !== undefined) {
      while (this.#suffixes.has(id)) id = `${wanted}-${++suffix}`;
      this.#suffixes.set(wanted, suffix);
    }
    this.add(id);
    return id;
  }
}
