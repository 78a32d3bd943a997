import { posix } from "node:path";
import { type Body, fileBody, inlineBody } from "../assets/body.ts";
import { autoOrientFilter, ImageFilter, processFilter } from "../assets/images/filters.ts";
import type { ColorFilter, Rgba, TextStep } from "../assets/images/plan.ts";
import { planOf } from "../assets/images/process.ts";
import { drawQr } from "../assets/images/qr.ts";
import { parseColor } from "../assets/images/spec.ts";
import { Options } from "../assets/options.ts";
import { toResource } from "../assets/resource.ts";
import { cleanPath, globalResource } from "../assets/transforms.ts";
import { toFloat, toInt, toText } from "../go/values/cast.ts";
import { GoObject, type Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { settingsHash } from "./hash.ts";
import { namespace } from "./namespace.ts";

const recolor = (filter: ColorFilter, ...values: Value[]): ImageFilter => {
  const amounts = values.map(toFloat);
  return new ImageFilter(() => [{ op: "color", filter, amounts }]);
};

/** One to four widths, in the order of CSS, and then perhaps a colour. */
function padding(...args: Value[]): ImageFilter {
  const last = args.at(-1);
  const hasColor = typeof last === "string" || last instanceof GoObject;
  const color: Rgba = parseColor(hasColor ? toText(last) : "fff");
  const widths = args.slice(0, hasColor ? -1 : undefined).map(toInt);
  const [top = 0, right = top, bottom = top, left = right] = widths;
  if (widths.length < 1 || widths.length > 4) throw new SiteError("padding takes one to four widths, then a colour");
  return new ImageFilter((image) => {
    const [width, height] = [image.width + left + right, image.height + top + bottom];
    if (width < 1 || height < 1) throw new SiteError("the negative padding leaves nothing of the image");
    return [{ op: "pad", left, top, width, height, color }];
  });
}

const LONGEST_TEXT = 10_000;

function textFilter(text: string, options: Options): ImageFilter {
  if (text.length > LONGEST_TEXT)
    throw new SiteError(`images.Text draws ${LONGEST_TEXT} characters at most; truncate the text`);
  const choice = <Choice extends string>(name: string, ...choices: [Choice, ...Choice[]]): Choice => {
    const chosen = choices.find((one) => one === options.text(name, choices[0]));
    if (chosen) return chosen;
    throw new SiteError(`${name} must be one of ${choices.join(", ")}`);
  };
  const step: TextStep<Body> = {
    op: "text",
    text,
    font: options.has("font") ? toResource(options.get("font")).spec.body : undefined,
    color: parseColor(options.text("color", "fff")),
    size: toFloat(options.get("size") ?? 20),
    lineSpacing: toInt(options.get("linespacing") ?? 2),
    x: toInt(options.get("x") ?? 10),
    y: toInt(options.get("y") ?? 10),
    alignX: choice("alignx", "left", "center", "right"),
    alignY: choice("aligny", "top", "center", "bottom"),
  };
  return new ImageFilter(() => [step]);
}

export const imageFunctions = namespace("images", {
  "Config imageConfig"({ assets, files }, name) {
    const path = cleanPath(toText(name));
    const entry = files.get(path);
    if (!entry) throw new SiteError(`there is no file "${path}"; the path is from the site's root`);
    const image = globalResource(assets, path, fileBody(entry));
    return new Map(Object.entries({ Width: image.Width(), Height: image.Height() }));
  },
  Filter: (_, first, second, ...rest) => {
    const args = [first, second, ...rest];
    return toResource(args.at(-1)).Filter(...args.slice(0, -1));
  },
  QR({ assets, needs }, value, ...[given]) {
    const options = new Options(given);
    const text = toText(value);
    const settings = {
      Level: options.text("level", "medium"),
      Scale: toInt(options.get("scale") ?? 4),
      TargetDir: options.text("targetDir"),
    };
    const image = drawQr(needs, text, settings.Level, settings.Scale);
    const path = cleanPath(posix.join(settings.TargetDir, `qr_${settingsHash(text, settings)}.png`));
    return globalResource(assets, path, inlineBody(image)).derive({ immutable: true });
  },
  Process: (_, spec) => processFilter(toText(spec)),
  AutoOrient: () => autoOrientFilter(),
  Brightness: (_, percent) => recolor("brightness", percent),
  ColorBalance: (_, red, green, blue) => recolor("colorBalance", red, green, blue),
  Colorize: (_, hue, saturation, percent) => recolor("colorize", hue, saturation, percent),
  Contrast: (_, percent) => recolor("contrast", percent),
  Gamma: (_, gamma) => recolor("gamma", gamma),
  Grayscale: () => recolor("grayscale"),
  Hue: (_, shift) => recolor("hue", shift),
  Invert: () => recolor("invert"),
  Opacity: (_, opacity) => recolor("opacity", opacity),
  Saturation: (_, percent) => recolor("saturation", percent),
  Sepia: (_, percent) => recolor("sepia", percent),
  Sigmoid: (_, midpoint, factor) => recolor("sigmoid", midpoint, factor),
  GaussianBlur: (_, sigma) =>
    new ImageFilter(() => (toFloat(sigma) > 0 ? [{ op: "blur", sigma: toFloat(sigma) }] : [])),
  UnsharpMask: (_, sigma, amount, _threshold) =>
    new ImageFilter(() => [{ op: "sharpen", sigma: Math.abs(toFloat(sigma) * toFloat(amount)) }]),
  Pixelate: (_, size) => new ImageFilter(() => [{ op: "pixelate", cell: Math.max(1, toInt(size)) }]),
  Padding: (_, ...args) => padding(...args),
  Overlay: (_, image, x, y) =>
    new ImageFilter(() => [{ op: "overlay", image: planOf(toResource(image)), left: toInt(x), top: toInt(y) }]),
  Mask: (_, image) => new ImageFilter(() => [{ op: "mask", image: planOf(toResource(image)) }]),
  Dither(_, ...[given]) {
    const options = new Options(given);
    const colors = options.has("colors") ? options.list("colors") : ["000", "fff"];
    if (colors.length < 2) throw new SiteError("dithering needs at least two colours");
    const strength = toFloat(options.get("strength") ?? 1);
    return new ImageFilter(() => [{ op: "dither", palette: colors.map(parseColor), strength }]);
  },
  Text: (_, text, ...[options]) => textFilter(toText(text), new Options(options)),
});
