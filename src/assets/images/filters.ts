import type { ImagingConfig } from "../../config/types.ts";
import { describe } from "../../go/values/cast.ts";
import { GoObject, isList, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import type { Body } from "../body.ts";
import type { Header } from "./header.ts";
import type { Step } from "./plan.ts";
import { actionSteps, type ProcessSpec, parseSpec, rotationSteps, sizeAfter } from "./spec.ts";

type Planner = (image: Header, config: ImagingConfig) => Step<Body>[];

/** What the `images` functions give, and `.Filter` takes. */
export class ImageFilter extends GoObject {
  readonly plan: Planner;
  /** Set if it also says how to encode the result. */
  readonly spec: ProcessSpec | undefined;

  constructor(plan: Planner, spec?: ProcessSpec) {
    super();
    this.plan = plan;
    this.spec = spec;
  }

  get typeName(): string {
    return "images.filter";
  }
}

export function filtersOf(value: Value): ImageFilter[] {
  if (value instanceof ImageFilter) return [value];
  if (isList(value)) return [...value].flatMap(filtersOf);
  throw new SiteError(`${describe(value)} is not an image filter; make one with a function such as images.Grayscale`);
}

export function processFilter(text: string): ImageFilter {
  const spec = parseSpec(text);
  return new ImageFilter((image, config) => {
    const rotation = rotationSteps(spec.rotation, image);
    return [...rotation, ...actionSteps(spec, sizeAfter(image, rotation), config.anchor)];
  }, spec);
}

/** How far anticlockwise each EXIF orientation must turn, once the mirrored ones are mirrored back. */
const TURNS = [0, 0, 0, 180, 180, 90, 270, 270, 90];

export function autoOrientFilter(): ImageFilter {
  return new ImageFilter((image) => [
    ...([2, 4, 5, 7].includes(image.orientation) ? [{ op: "mirror" } as const] : []),
    ...rotationSteps(TURNS[image.orientation] ?? 0, image),
  ]);
}
