import { normalisePath } from "../../catalog/logical-path.ts";
import { type Coordinates, holds, isOpen } from "../../config/dimensions.ts";
import { fullSuffix } from "../../config/media-types.ts";
import { modernName, purposeOf, splitName, type Vocabulary } from "./file-names.ts";
import { oldNames } from "./old-names.ts";
import { BUILT_IN, type Candidate, type LayoutFile } from "./types.ts";

const TABLE_HOOK = "_markup/render-table.html";

/** Every file that is a template, best first where two are for the same purpose. */
export function readCandidates<T>(files: readonly LayoutFile<T>[], vocabulary: Vocabulary): Candidate<T>[] {
  const candidates = files
    .filter(({ path }) => !/(?:^|\/)\.[^/]*$|~$/.test(path))
    .flatMap((file) => namesOf(file, vocabulary).map((name) => ({ file, name, purpose: purposeOf(name, vocabulary) })))
    .flatMap(({ file, name, purpose }) => {
      if (!purpose) return [];
      const result = {
        name,
        source: file.source,
        isBuiltIn: file.priority === BUILT_IN,
        isPlainText: purpose.isPlainText,
      };
      return [{ ...purpose, file, result }];
    });
  const order = ({ file, result, mediaType }: Candidate<T>) => {
    const { words, suffix } = splitName(result.name);
    const suffixRank = vocabulary.mediaTypes.get(mediaType)?.suffixes.indexOf(suffix) ?? 0;
    return [file.priority, words.length, suffixRank, -file.path.split("/").length, Number(!file.path.startsWith("_"))];
  };
  return candidates
    .map((candidate) => ({ candidate, order: order(candidate) }))
    .sort((a, b) => a.order.map((rank, at) => rank - (b.order[at] as number)).find(Boolean) ?? 0)
    .map(({ candidate }) => candidate);
}

/** The built-in table hook counts as written for each format, so a site's own for HTML does not reach the others. */
function namesOf(file: LayoutFile<unknown>, { outputFormats }: Vocabulary): string[] {
  if (file.priority !== BUILT_IN || file.path !== TABLE_HOOK) return [modernName(normalisePath(file.path))];
  return [...outputFormats.values()].map(
    ({ name, mediaType }) => `_markup/render-table.${name}${fullSuffix(mediaType)}`,
  );
}

function slotOf(one: Candidate<unknown>): string {
  const { role, folder, subject, variant, kind, layout, format, mediaType, sites } = one;
  return [role, folder, subject, variant, kind, layout, format, mediaType, isOpen(sites)].join("\n");
}

export const shelfOf = (role: string, subject: string, folder: string): string => `${role}\n${subject}\n${folder}`;

/** The templates that count in one site, by `shelfOf`. One remains for each purpose. */
export function shelve<T>(
  all: readonly Candidate<T>[],
  at: Coordinates,
  vocabulary: Vocabulary,
): Map<string, Candidate<T>[]> {
  const slots = new Map<string, Candidate<T>>();
  const oldSlots = new Map<string, Candidate<T> & { rank: number }>();
  const oldPurposesOf = oldNames(vocabulary);
  for (const candidate of inSite(all, at)) {
    if (!slots.has(slotOf(candidate))) slots.set(slotOf(candidate), candidate);
    for (const purpose of oldPurposesOf(normalisePath(candidate.file.path), candidate)) {
      const old = { ...candidate, ...purpose };
      if (old.rank < (oldSlots.get(slotOf(old))?.rank ?? Infinity)) oldSlots.set(slotOf(old), old);
    }
  }
  // In Hugo an old name displaces a new one, even a theme's the project's.
  const remaining = new Map<string, Candidate<T>>([...slots, ...oldSlots]);
  return Map.groupBy(remaining.values(), ({ role, subject, folder }) => shelfOf(role, subject, folder));
}

/** `list.de.html` hides the `list.html` beside it from German pages. */
function inSite<T>(all: readonly Candidate<T>[], at: Coordinates): Candidate<T>[] {
  const own = all.filter(({ sites, file }) => holds({ ...file.matrix, ...sites }, at));
  const language = at.languages;
  const pathOf = ({ file }: Candidate<T>) => normalisePath(file.path);
  const hidden = new Set(
    own.map(pathOf).flatMap((path) => (path.includes(`.${language}.`) ? path.replace(`.${language}.`, ".") : [])),
  );
  return own.filter((candidate) => candidate.result.isBuiltIn || !hidden.has(pathOf(candidate)));
}
