import type { ColorFilter } from "./plan.ts";

/** Red, green, blue and alpha, each from 0 to 1. */
export type Tone = [red: number, green: number, blue: number, alpha: number];
type Recolor = (tone: Tone) => Tone;

const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));
const mix = (from: number, to: number, share: number) => from + (to - from) * share;
export const luma = ([red, green, blue]: Tone): number => 0.299 * red + 0.587 * green + 0.114 * blue;

const eachChannel =
  (change: (value: number, channel: number, tone: Tone) => number): Recolor =>
  (tone) => [change(tone[0], 0, tone), change(tone[1], 1, tone), change(tone[2], 2, tone), tone[3]];

/** The hue is in degrees. */
function inHsl(change: (hue: number, saturation: number) => [hue: number, saturation: number]): Recolor {
  return (tone) => {
    const [red, green, blue] = tone;
    const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
    const [chroma, lightness] = [most - least, (most + least) / 2];
    const reach = Math.min(lightness, 1 - lightness);
    let sector = (red - green) / chroma + 4;
    if (most === red) sector = (green - blue) / chroma;
    else if (most === green) sector = (blue - red) / chroma + 2;
    const [hue, saturation] = chroma ? change(60 * sector, chroma / 2 / reach) : change(0, 0);
    const channel = (offset: number) => {
      const position = (((offset + hue / 30) % 12) + 12) % 12;
      return lightness - clamp(saturation, 0, 1) * reach * clamp(Math.min(position - 3, 9 - position), -1, 1);
    };
    return [channel(0), channel(8), channel(4), tone[3]];
  };
}

/** From the Filter Effects specification. */
const SEPIA = [
  [0.393, 0.769, 0.189],
  [0.349, 0.686, 0.168],
  [0.272, 0.534, 0.131],
];

function sigmoid(midpoint: number, factor: number): Recolor {
  const steepness = Math.abs(factor) || 1e-3;
  const curve = (value: number) => 1 / (1 + Math.exp(steepness * (midpoint - value)));
  const [low, high] = [curve(0), curve(1)];
  if (factor >= 0) return eachChannel((value) => (curve(value) - low) / (high - low));
  return eachChannel((value) => midpoint - Math.log(1 / mix(low, high, value) - 1) / steepness);
}

/** The arguments are those of the template function of the same name. */
export const RECOLORS: Readonly<Record<ColorFilter, (...amounts: number[]) => Recolor>> = {
  brightness: (percent) => eachChannel((value) => value + percent / 100),
  colorBalance: (...percents) => eachChannel((value, channel) => value * (1 + (percents[channel] ?? 0) / 100)),
  colorize(hue, saturation, percent) {
    const tint = inHsl(() => [hue, saturation / 100]);
    return (tone) => {
      const tinted = tint(tone);
      return eachChannel((value, channel) => mix(value, tinted[channel] ?? 0, clamp(percent / 100, 0, 1)))(tone);
    };
  },
  contrast(percent) {
    const slope = percent > 0 ? 1 / Math.max(1e-3, 1 - percent / 100) : Math.max(0, 1 + percent / 100);
    return eachChannel((value) => 0.5 + (value - 0.5) * slope);
  },
  gamma: (gamma) => eachChannel((value) => value ** (1 / Math.max(gamma, 1e-5))),
  grayscale: () => eachChannel((_value, _channel, tone) => luma(tone)),
  hue: (shift) => inHsl((hue, saturation) => [hue + shift, saturation]),
  invert: () => eachChannel((value) => 1 - value),
  opacity:
    (opacity) =>
    ([red, green, blue, alpha]) => [red, green, blue, alpha * clamp(opacity, 0, 1)],
  saturation: (percent) => inHsl((hue, saturation) => [hue, saturation * (1 + percent / 100)]),
  sepia: (percent) =>
    eachChannel((value, channel, tone) => {
      const toned = SEPIA[channel]?.reduce((sum, weight, from) => sum + weight * (tone[from] ?? 0), 0) ?? 0;
      return mix(value, toned, clamp(percent / 100, 0, 1));
    }),
  sigmoid,
};
