export interface Size {
  readonly width: number;
  readonly height: number;
}

export type ImageFormat = "jpeg" | "png" | "gif" | "webp" | "avif" | "tiff" | "bmp";

export type Rgba = readonly [red: number, green: number, blue: number, alpha: number];

export interface Encoding {
  readonly format: ImageFormat;
  readonly quality: number;
  readonly lossless: boolean;
  /** What shows through transparent pixels, as "#rrggbb". Without it they stay transparent. */
  readonly background?: string;
}

export type Gravity = "left" | "right" | "top" | "bottom" | "center" | "auto";

/** What an image processor does itself. */
export type NativeStep =
  | ({ readonly op: "resize" } & Size)
  /** Scales to cover the size, then cuts off what is over, keeping the side that `gravity` names. */
  | ({ readonly op: "cover"; readonly gravity: Gravity } & Size)
  /** Clockwise. */
  | { readonly op: "rotate"; readonly degrees: 90 | 180 | 270 }
  /** Left to right. */
  | { readonly op: "mirror" }
  | { readonly op: "blur" | "sharpen"; readonly sigma: number };

export type ColorFilter =
  | "brightness"
  | "colorBalance"
  | "colorize"
  | "contrast"
  | "gamma"
  | "grayscale"
  | "hue"
  | "invert"
  | "opacity"
  | "saturation"
  | "sepia"
  | "sigmoid";

/** What Deckle does to decoded pixels, since the Images binding cannot. */
export type PixelStep<Source> =
  | { readonly op: "color"; readonly filter: ColorFilter; readonly amounts: readonly number[] }
  | { readonly op: "pixelate"; readonly cell: number }
  | { readonly op: "dither"; readonly palette: readonly Rgba[]; readonly strength: number }
  /** Anticlockwise, by an angle that is not a right one, on a canvas of this size. */
  | ({ readonly op: "tilt"; readonly degrees: number } & Size)
  | ({ readonly op: "pad"; readonly left: number; readonly top: number; readonly color: Rgba } & Size)
  | { readonly op: "overlay"; readonly image: ImagePlan<Source>; readonly left: number; readonly top: number }
  | { readonly op: "mask"; readonly image: ImagePlan<Source> }
  | TextStep<Source>;

export interface TextStep<Source> {
  readonly op: "text";
  readonly text: string;
  /** Without one, the built-in font is used. */
  readonly font?: Source | undefined;
  readonly color: Rgba;
  readonly size: number;
  readonly lineSpacing: number;
  readonly x: number;
  readonly y: number;
  readonly alignX: "left" | "center" | "right";
  readonly alignY: "top" | "center" | "bottom";
}

export type Step<Source> = NativeStep | PixelStep<Source>;

/** How to make an image, with every size worked out. */
export interface ImagePlan<Source> {
  readonly source: Source;
  readonly steps: readonly Step<Source>[];
  readonly encoding: Encoding;
}

/** The same plan over another kind of source. */
export function mapSources<From, To>(plan: ImagePlan<From>, convert: (source: From) => To): ImagePlan<To> {
  return {
    source: convert(plan.source),
    steps: plan.steps.map((step): Step<To> => {
      if (step.op === "text") return { ...step, font: step.font === undefined ? undefined : convert(step.font) };
      return "image" in step ? { ...step, image: mapSources(step.image, convert) } : step;
    }),
    encoding: plan.encoding,
  };
}

/** The order in which a processor takes its steps. */
export const NATIVE_ORDER: Readonly<Record<NativeStep["op"], number>> = {
  mirror: 1,
  rotate: 2,
  resize: 3,
  cover: 3,
  blur: 4,
  sharpen: 5,
};

export const isNative = (step: Step<unknown>): step is NativeStep => step.op in NATIVE_ORDER;
