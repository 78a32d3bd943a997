import { posix } from "node:path";
import { mediaTypeOfFile } from "../../config/media-types.ts";
import type { ImagingConfig, MediaType } from "../../config/types.ts";
import { SiteError } from "../../support/error.ts";
import { type Body, lengthOf, placeholderBody, wantFacts } from "../body.ts";
import { keyOf } from "../derived.ts";
import type { AssetHost, Recipe, StoredRecipe } from "../host.ts";
import type { Resource } from "../resource.ts";
import { bindingObjection } from "./binding-limits.ts";
import { MOST_FILTERED_PIXELS, storedImage } from "./draw.ts";
import type { ImageFilter } from "./filters.ts";
import { type Header, isOversized, MOST_PIXELS, wantHeader } from "./header.ts";
import { type Encoding, type ImageFormat, type ImagePlan, isNative, mapSources, type Step } from "./plan.ts";
import { FORMATS, formatColor, type ProcessSpec, parseColor, sizeAfter } from "./spec.ts";

/** A processed image, whose pixels may never be made. */
export interface Drawing {
  readonly plan: ImagePlan<Body>;
  readonly header: Header;
}

const PLACEHOLDER: Header = { width: 1000, height: 1000, orientation: 1 };

export function imageSupport({ mainType, subType }: MediaType): "none" | "basic" | "meta" | "processable" {
  if (mainType !== "image") return "none";
  if (FORMATS.has(subType)) return "processable";
  return subType === "heic" || subType === "heif" ? "meta" : "basic";
}

function refuse({ spec }: Resource, what: string, test: string): SiteError {
  const remedy = `test for it first with reflect.${test}`;
  return new SiteError(`${what} does not work on ${spec.name}, whose type is ${spec.mediaType.type}; ${remedy}`);
}

export function requireRaster(image: Resource, method: string): void {
  if (image.imageSupport === "processable" || image.imageSupport === "meta") return;
  throw refuse(image, `.${method}`, "IsImageResourceWithMeta");
}

const wantHeaderOf = ({ host, spec }: Resource): Header | undefined =>
  spec.drawing?.header ?? wantHeader(host, spec.body, spec.file);

export function sizeOf(image: Resource, method: string): Header {
  requireRaster(image, method);
  return wantHeaderOf(image) ?? PLACEHOLDER;
}

/** How to draw an image as it is now. */
export function planOf(image: Resource): ImagePlan<Body> {
  const { drawing, body, mediaType } = image.spec;
  const format = image.imageSupport === "processable" ? FORMATS.get(mediaType.subType) : undefined;
  if (!format) throw refuse(image, "image processing", "IsImageResourceProcessable");
  return drawing?.plan ?? { source: body, steps: [], encoding: { format, quality: 100, lossless: false } };
}

function encodingFor(specs: readonly ProcessSpec[], current: ImageFormat, config: ImagingConfig): Encoding {
  const spec: Partial<ProcessSpec> = Object.assign({}, ...specs);
  const format = spec.format ?? current;
  const defaults = format === "webp" || format === "avif" ? config[format] : { ...config.jpeg, compression: "" };
  const background = spec.background ?? (format === "jpeg" ? config.bgColor : undefined);
  return {
    format,
    quality: spec.quality ?? defaults.quality,
    lossless: (spec.compression ?? defaults.compression) === "lossless",
    ...(background && { background: formatColor(parseColor(background).slice(0, 3)) }),
  };
}

function tooLarge({ width, height }: Header, file: string): SiteError {
  const problem = `a template processes this image, and ${width}x${height} is over the limit of ${MOST_PIXELS / 1e6} megapixels`;
  return new SiteError(`${problem}; save it smaller`, { file });
}

/** Only a warning, because `build` and `serve` can process such an image. */
function warnOfBinding({ host, spec }: Resource, size: Header, format: ImageFormat): void {
  const objection = bindingObjection({ ...size, format, bytes: lengthOf(spec.body.recipe) ?? 0 });
  if (!objection) return;
  const problem = `a template processes this image, which Cloudflare Images will refuse: ${objection}`;
  host.warn(`${problem}; save it as a smaller JPEG, PNG or WebP`, { file: spec.file });
}

function checkSize({ width, height }: Header, step: Step<Body>, file: string): void {
  const limit = isNative(step) ? MOST_PIXELS : MOST_FILTERED_PIXELS;
  if (width * height <= limit) return;
  const what = step.op === "color" ? step.filter : step.op;
  throw new SiteError(
    `${width}x${height} is over the ${limit / 1e6} megapixels that "${what}" allows; make it smaller first`,
    { file },
  );
}

/** Works out the size and name of the result, and leaves the pixels for whoever asks for them. */
export function applyFilters(image: Resource, filters: readonly ImageFilter[]): Resource {
  const { host, spec } = image;
  const before = planOf(image);
  const known = wantHeaderOf(image);
  let header = known ?? PLACEHOLDER;
  // Even the smallest result needs the whole source decoded.
  if (isOversized(header)) throw tooLarge(header, spec.file);
  if (known && !spec.drawing) warnOfBinding(image, known, before.encoding.format);
  const steps = [...before.steps];
  for (const filter of filters) {
    for (const step of filter.plan(header, host.config.imaging)) {
      header = { ...header, ...sizeAfter(header, [step]) };
      checkSize(header, step, spec.file);
      steps.push(step);
    }
  }
  const specs = filters.flatMap((filter) => filter.spec ?? []);
  const encoding = encodingFor(specs, before.encoding.format, host.config.imaging);
  const plan = { source: known ? before.source : placeholderBody, steps, encoding };
  const body = drawnBody(host, plan);
  const isConverted = encoding.format !== before.encoding.format;
  const mediaType = isConverted ? mediaTypeOfFile(host.config, `image.${encoding.format}`) : spec.mediaType;
  const target = () => {
    const { dir, name, ext } = posix.parse(spec.target());
    const stem = name.replace(/_hu_[\da-f]+$/, "");
    return posix.join(dir, `${stem}_hu_${body.key.slice(0, 16)}${isConverted ? `.${mediaType.suffixes[0]}` : ext}`);
  };
  return image.derive({ body, mediaType, target, rename: undefined, immutable: true, drawing: { plan, header } });
}

function drawnBody({ toolchain }: AssetHost, plan: ImagePlan<Body>): Body {
  let isWaiting = false;
  const key = keyOf(
    mapSources(plan, (source) => {
      isWaiting ||= source === placeholderBody;
      return source.key;
    }),
  );
  if (isWaiting) return placeholderBody;
  return {
    key,
    async make(storage) {
      // A source that is itself drawn would wait for the memory that this image holds, so it is made first.
      const made = new Map<Body, Uint8Array>();
      const sources: Body[] = [];
      mapSources(plan, (body) => sources.push(body));
      for (const body of sources) if (!body.recipe) made.set(body, (await body.make(storage)).bytes);
      const read = async (body: Body) => made.get(body) ?? (await body.make(storage)).bytes;
      return {
        bytes: await storedImage(storage, toolchain, key, plan, { read, lengthOf: ({ recipe }) => lengthOf(recipe) }),
      };
    },
  };
}

/** Undefined while a generated source is being stored. */
export function imageRecipe(host: AssetHost, key: string, { plan }: Drawing): Recipe | undefined {
  let isWaiting = false;
  const stored = mapSources(plan, (source) => {
    const recipe = source.recipe ?? wantFacts(host, source)?.recipe;
    isWaiting ||= !recipe;
    return recipe as StoredRecipe;
  });
  return isWaiting ? undefined : { kind: "image", key, plan: stored };
}
