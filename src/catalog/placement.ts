import {
  DIMENSIONS,
  decodeMatrix,
  holds,
  type Matrix,
  matrixOf,
  resolveMatrix,
  type SitePlace,
} from "../config/dimensions.ts";
import { Setting } from "../config/settings.ts";
import type { Value } from "../go/values/value.ts";

/** Which sites something is for, by name. */
export interface Placement {
  /** Where it is silent, the default language, version or role is meant. */
  readonly matrix: Matrix;
  /** Where else it stands in, for a site that has nothing of its own at its path. */
  readonly complements: Matrix;
}

/** Lays `sites` settings over a file's placement. In each dimension, the first that says anything decides. */
export function overlay(base: Placement, settings: readonly (Value | undefined)[], { axes }: SitePlace): Placement {
  return settings.reduceRight<Placement>((under, value) => {
    if (!(value instanceof Map)) return under;
    const names = (key: keyof Placement) => ({
      ...under[key],
      ...resolveMatrix(decodeMatrix(new Setting(value, ["sites"]).at(key)), axes),
    });
    return { matrix: names("matrix"), complements: names("complements") };
  }, base);
}

function positionsIn(places: readonly SitePlace[], matrix: Matrix, also: Matrix): number[] {
  const { defaults } = places[0] as SitePlace;
  const closed = matrixOf((dimension) => [...(matrix[dimension] ?? [defaults[dimension]]), ...(also[dimension] ?? [])]);
  return places.flatMap(({ at }, site) => (holds(closed, at) ? [site] : []));
}

const ONLY_SITE: readonly number[] = [0];

export const sitesOf = ({ matrix }: Placement, places: readonly SitePlace[]): readonly number[] =>
  places.length === 1 ? ONLY_SITE : positionsIn(places, matrix, {});

/** The sites that may borrow it, if it complements any. */
export const complementedSites = ({ matrix, complements }: Placement, places: readonly SitePlace[]) =>
  DIMENSIONS.some((dimension) => complements[dimension]) ? positionsIn(places, matrix, complements) : undefined;
