import sharp from "sharp";
import { expect, test } from "vitest";
import { decodePng } from "../../src/assets/images/png.ts";
import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { render } from "./render.ts";

const flat = (width, height, background) => sharp({ create: { width, height, channels: 3, background } });
const red = await flat(10, 10, "#f00").png().toBuffer();
const files = {
  "assets/photo.jpg": await flat(200, 101, "#c04020")
    .withExif({
      IFD0: { Make: "Acme" },
      IFD2: { DateTimeOriginal: "2020:01:02 03:04:05", FNumber: "56/10" },
      IFD3: { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 0/1", GPSLongitudeRef: "W", GPSLongitude: "0/1 7/1 30/1" },
    })
    .withMetadata({ orientation: 6 })
    .jpeg()
    .toBuffer(),
  "assets/red.png": red,
  /** Red on the left, and blue on the right. */
  "assets/flag.png": await flat(20, 10, "#00f")
    .composite([{ input: red, left: 0, top: 0 }])
    .png()
    .toBuffer(),
  "assets/broken.png": "not an image",
  "assets/logo.svg": "<svg/>",
};
const photo = '(resources.Get "photo.jpg")';

test.each([
  ['.Resize "50x"', "50x25 jpeg"],
  ['.Resize "x50 webp q50 Lanczos"', "99x50 webp"],
  ['.Fit "33x33"', "33x17 jpeg"],
  ['.Fit "900x900"', "200x101 jpeg"],
  ['.Fill "400x400"', "400x400 jpeg"],
  ['.Crop "300x50"', "200x50 jpeg"],
  ['.Crop "30x50 BottomRight"', "30x50 jpeg"],
  ['.Process "r30"', "225x189 jpeg"],
  ['.Process "r90 resize 20x png"', "20x40 png"],
  [".Filter images.AutoOrient", "101x200 jpeg"],
  ['.Filter (slice (images.GaussianBlur 2) (images.Padding 1 2) (images.Process "gif"))', "204x103 gif"],
])("%s gives %s, as it says before it has pixels", async (call, expected) => {
  const template = `{{ with ${photo}${call} }}{{ .Width }}x{{ .Height }} {{ .MediaType.SubType }}{{ .Publish }}{{ end }}`;
  const { text, bytes } = await render(template, files);
  const { width, height, format } = await sharp(await bytes()).metadata();
  expect([text, `${width}x${height} ${format}`]).toEqual([expected, expected]);
});

test("a page does not wait for pixels, and they are made once", async () => {
  let drawn = 0;
  const toolchain = {
    ...nodeToolchain,
    images: { process: (...args) => ++drawn && nodeToolchain.images.process(...args) },
  };
  const template = `{{ with (${photo}.Resize "50x").Process "webp" }}{{ .RelPermalink }} {{ (fingerprint .).RelPermalink }}{{ end }}`;
  const { text, bytes } = await render(template, files, { toolchain });
  expect(text).toMatch(/^\/blog\/(photo_hu_[\da-f]{16})\.webp \/blog\/\1\.[\da-f]{64}\.webp$/);
  expect(drawn).toBe(0);
  expect(await bytes()).toEqual(await bytes());
  expect(drawn).toBe(1);
});

test.each([
  ['(images.Process "fill 10x10 Right")', [0, 0, 255, 255]],
  ['(images.Process "crop 5x5 TopLeft")', [255, 0, 0, 255]],
  ['(images.Process "r90")', [0, 0, 255, 255]],
  ["images.Grayscale", [76, 76, 76, 255]],
  ["images.Invert", [0, 255, 255, 255]],
  ["(images.Hue 120)", [0, 255, 0, 255]],
  ["(images.Brightness 20)", [255, 51, 51, 255]],
  ["(images.Contrast -100)", [128, 128, 128, 255]],
  ["(images.Saturation -100)", [128, 128, 128, 255]],
  ["(images.Sepia 100)", [100, 89, 69, 255]],
  ["(images.Colorize 240 100 100)", [0, 0, 255, 255]],
  ["(images.ColorBalance -20 0 0)", [204, 0, 0, 255]],
  ["(images.Opacity 0.2)", [255, 0, 0, 51]],
  ["(images.Pixelate 20)", [0, 0, 255, 255]],
  ['(images.Padding 2 "#0f0")', [0, 255, 0, 255]],
  ['images.Invert (images.Overlay (resources.Get "red.png") 0 0)', [255, 0, 0, 255]],
  ['(images.Mask (resources.Get "red.png"))', [255, 0, 0, 76]],
  ['(images.Dither (dict "colors" (slice "#e00" "#00e")))', [238, 0, 0, 255]],
])("%s makes the first pixel %j", async (filters, expected) => {
  const { bytes } = await render(`{{ (resources.Get "flag.png" | images.Filter ${filters}).Publish }}`, files);
  expect([
    ...(
      await sharp(await bytes())
        .ensureAlpha()
        .raw()
        .toBuffer()
    ).subarray(0, 4),
  ]).toEqual(expected);
});

test.each([
  [`${photo}.Exif.Lat`, "51.5"],
  [`${photo}.Exif.Date.Format "2006-01-02 15:04"`, "2020-01-02 03:04"],
  [`(${photo}.Resize "9x").Exif.Tags.FNumber`, "28/5"],
  [`${photo}.Meta.Exif.Make`, "Acme"],
  [`${photo}.Meta.Orientation`, "6"],
  [`${photo}.Meta.Lat`, "0"],
  ['(resources.Get "flag.png").Colors', "[#ff0000 #0000ff]"],
  ['(index (resources.Get "red.png").Colors 0).Luminance', "0.2126"],
  ['(images.Config "/assets/flag.png").Width', "20"],
  ['(images.QR "https://example.org").Width', "132"],
])("%s is %s", async (expression, expected) => {
  expect((await render(`{{ ${expression} }}`, files)).text).toBe(expected);
});

test.each([
  ['(resources.Get "broken.png").Resize "9x"', /assets\/broken\.png: this is not an image/],
  ['(resources.Get "logo.svg").Width', /logo\.svg.*reflect\.IsImageResourceWithMeta/],
  [`${photo}.Fill "9x"`, /give a width and a height/],
  [`${photo}.Resize "9x q0"`, /quality ranges from 1 to 100/],
  [`${photo}.Resize "90000x"`, /over the 100 megapixels/],
  [`(${photo}.Resize "4000x").Filter images.Invert`, /5 megapixels that "invert" allows/],
])("%s is refused", async (expression, message) => {
  await expect(render(`{{ ${expression} }}`, files)).rejects.toThrow(message);
});

test.each([
  ["RGB", (image) => image.png({ adaptiveFiltering: true })],
  ["RGBA", (image) => image.ensureAlpha(0.5).png({ adaptiveFiltering: true })],
  ["grey", (image) => image.toColourspace("b-w").png()],
  ["indexed", (image) => image.png({ colours: 4 })],
])("a %s PNG decodes as sharp decodes it", async (_, encode) => {
  const pixels = Buffer.from(Array.from({ length: 3 * 13 * 11 }, (_, at) => (at * at) % 251));
  const png = await encode(sharp(pixels, { raw: { width: 13, height: 11, channels: 3 } })).toBuffer();
  expect(Buffer.from(decodePng(png).data)).toEqual(
    await sharp(png).toColourspace("srgb").ensureAlpha().raw().toBuffer(),
  );
});
