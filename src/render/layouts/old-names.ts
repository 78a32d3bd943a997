import { splitName, typeOf, type Vocabulary } from "./file-names.ts";
import type { Purpose } from "./types.ts";

/** Where Hugo looked before 0.146, best first. A place that is starred serves every taxonomy. */
const TERM_PLACES = `PLURAL/term PLURAL/ONE *term/term term/ONE term/taxonomy *term/list *taxonomy/term taxonomy/ONE
  ONE/term ONE/ONE _default/ONE *_default/taxonomy`;
const TAXONOMY_PLACES = `PLURAL/ONE.terms PLURAL/terms PLURAL/taxonomy PLURAL/list ONE/ONE.terms ONE/terms
  ONE/taxonomy ONE/list taxonomy/ONE.terms *taxonomy/terms *taxonomy/taxonomy *taxonomy/list *_default/ONE.terms
  *_default/terms *_default/taxonomy`;

interface Place {
  readonly kind: string;
  readonly folder: string;
  /** Of the files that old names give one purpose, the lowest rank wins. */
  readonly rank: number;
}

export interface OldPurpose extends Purpose {
  readonly rank: number;
}

function taxonomyPlaces(kind: string, places: string, { taxonomies }: Vocabulary): Map<string, Place> {
  const byStem = new Map<string, Place>();
  for (const [rank, place] of places.split(/\s+/).entries()) {
    for (const { singular, plural } of taxonomies) {
      const stem = place
        .replace("*", "/")
        .replace(/^\/?/, "/")
        .replaceAll("PLURAL", plural)
        .replaceAll("ONE", singular);
      byStem.set(stem, { kind, folder: place.startsWith("*") ? "" : `/${plural}`, rank });
    }
  }
  return byStem;
}

function sectionPlace(folder: string, word: string): Place | undefined {
  const place = (rank: number, section: string) => ({ kind: "section", folder: section && `/${section}`, rank });
  if (folder === "/section" && word === "section") return place(2, "");
  if (folder === "/section" && word === "list") return place(3, "");
  if (["all", "list", "single", "baseof"].includes(word)) return undefined;
  if (folder === "/section") return place(1, word);
  if (folder === "/_default") return place(4, word);
  return folder === `/${word}` ? place(0, word) : undefined;
}

/** What else a file is for under the old lookup order, which knew `taxonomy/tag.html` and `section/posts.html`. */
export function oldNames(vocabulary: Vocabulary): (path: string, purpose: Purpose) => OldPurpose[] {
  const terms = taxonomyPlaces("term", TERM_PLACES, vocabulary);
  const taxonomies = taxonomyPlaces("taxonomy", TAXONOMY_PLACES, vocabulary);
  return (path, purpose) => {
    if (purpose.role !== "layout" && purpose.role !== "base") return [];
    const { folder, words, suffix } = splitName(path);
    const name = words.join(".");
    const stem = `${folder}/${name}`;
    const section = words.length === 1 ? sectionPlace(folder, name.replace(/-baseof$/, "")) : undefined;
    const places = [taxonomies.get(stem), terms.get(stem), section].filter((place) => place !== undefined);
    return places.map((place) => ({ ...purpose, ...place, ...typeOf(purpose.format, suffix, vocabulary), layout: "" }));
  };
}
