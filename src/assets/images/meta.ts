import { compileGlobList } from "../../data/glob.ts";
import { compileRegexp } from "../../go/regexp/regexp.ts";
import { parseTime, Time } from "../../go/time/time.ts";
import { fromPlain, type Plain } from "../../go/values/cast.ts";
import { Float, GoObject, type Value, type ValueMap } from "../../go/values/value.ts";
import type { Storage } from "../../storage/types.ts";
import { lengthOf, placeholderBody, wantStoredFact } from "../body.ts";
import type { Resource } from "../resource.ts";
import { requireRaster } from "./process.ts";

type Tags = Readonly<Record<string, Plain>>;
type Segments = Readonly<Record<"exif" | "iptc" | "xmp", Tags>>;

/** Tags that EXIF stores as fractions, which the parser gives as quotients. */
const FRACTIONS = /^(?:ExposureTime|FNumber|FocalLength|ExposureCompensation|DigitalZoomRatio|[XY]Resolution)$/;

class Fraction extends GoObject {
  readonly #value: number;

  constructor(value: number) {
    super();
    this.#value = value;
  }

  get typeName(): string {
    return "imagemeta.Rat";
  }

  override toJson(): Value {
    return this.String();
  }

  Float64(): Float {
    return new Float(this.#value);
  }

  Num(): number {
    return Math.round(this.#value * this.Den());
  }

  Den(): number {
    let denominator = 1;
    const isWhole = (product: number) => Math.abs(product - Math.round(product)) < 1e-9;
    while (denominator < 1e6 && !isWhole(this.#value * denominator)) denominator++;
    return denominator;
  }

  String(): string {
    return this.Den() === 1 ? String(this.Num()) : `${this.Num()}/${this.Den()}`;
  }
}

async function readSegments(bytes: Uint8Array): Promise<Segments> {
  const { default: exifr } = await import("exifr");
  const options = { iptc: true, xmp: true, mergeOutput: false, translateValues: false, reviveValues: false };
  // A format or a segment that cannot be read is, as in Hugo, one without metadata.
  const parsed = (await exifr.parse(bytes, options).catch(() => undefined)) ?? {};
  const { ifd0, exif, gps, iptc, ifd1: _thumbnail, errors: _errors, xmlns: _namespaces, ...xmp } = parsed;
  const plain = (tags: object): Tags =>
    JSON.parse(JSON.stringify(tags, (_, value) => (ArrayBuffer.isView(value) ? undefined : value)));
  const capitalised = Object.values<object>(xmp)
    .flatMap(Object.entries)
    .map(([name, value]) => [name.charAt(0).toUpperCase() + name.slice(1), value]);
  return {
    exif: plain({ ...ifd0, ...exif, ...gps }),
    iptc: plain({ ...iptc }),
    xmp: plain(Object.fromEntries(capitalised)),
  };
}

/** A processed image has the metadata of its original. */
function segmentsOf(image: Resource, method: string): Segments {
  requireRaster(image, method);
  const body = image.spec.drawing?.plan.source ?? image.spec.body;
  const { host } = image;
  const load = async (storage: Storage) => readSegments((await body.make(storage)).bytes);
  // A gallery asks for all its photographs in one pass. A generated source waits for memory by itself.
  const read = () =>
    wantStoredFact(host, `meta/${body.key}`, (storage) =>
      body.recipe
        ? host.toolchain.memory.whenFree(2 * (lengthOf(body.recipe) ?? 0), () => load(storage))
        : load(storage),
    );
  return (body === placeholderBody ? undefined : read()) ?? { exif: {}, iptc: {}, xmp: {} };
}

function tagMap(tags: Tags, isShown: (name: string) => boolean): ValueMap {
  return new Map(
    Object.entries(tags)
      .filter(([name]) => isShown(name) && name !== "latitude" && name !== "longitude")
      .map(([name, value]) => [
        name,
        typeof value === "number" && FRACTIONS.test(name) ? new Fraction(value) : fromPlain(value),
      ]),
  );
}

function dateAndPlace(exif: Tags, hasDate: boolean, hasPlace: boolean): [string, Value][] {
  const taken = String(exif.DateTimeOriginal ?? exif.ModifyDate ?? "").replace(/^(\d+):(\d+):(\d+) /, "$1-$2-$3T");
  const degrees = (value: Plain | undefined) => new Float(hasPlace && typeof value === "number" ? value : 0);
  return [
    ["Date", (hasDate && parseTime(taken + (exif.OffsetTimeOriginal ?? ""))) || Time.zero],
    ["Lat", degrees(exif.latitude)],
    ["Long", degrees(exif.longitude)],
  ];
}

export function exifOf(image: Resource): ValueMap {
  const { includeFields, excludeFields, disableDate, disableLatLong } = image.host.config.imaging.exif;
  const { exif } = segmentsOf(image, "Exif");
  const matches = (pattern: string, name: string) => compileRegexp(`(?i)${pattern}`).test(name);
  const isShown = (name: string) => matches(includeFields, name) && !(excludeFields && matches(excludeFields, name));
  return new Map([...dateAndPlace(exif, !disableDate, !disableLatLong), ["Tags", tagMap(exif, isShown)]]);
}

export function metaOf(image: Resource): ValueMap {
  const { fields, sources } = image.host.config.imaging.meta;
  const segments = segmentsOf(image, "Meta");
  const isListed = compileGlobList(fields.map((field) => field.toLowerCase()));
  const isShown = (name: string) => isListed(name.toLowerCase());
  const tags = (source: keyof Segments) => tagMap(sources.includes(source) ? segments[source] : {}, isShown);
  return new Map([
    ...dateAndPlace(segments.exif, isShown("DateTimeOriginal"), isShown("GPSLatitude")),
    ["Orientation", fromPlain(segments.exif.Orientation ?? 0)],
    ["Exif", tags("exif")],
    ["IPTC", tags("iptc")],
    ["XMP", tags("xmp")],
  ]);
}
