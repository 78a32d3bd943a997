import { setTimeout as sleep } from "node:timers/promises";
import sharp from "sharp";
import { expect, test } from "vitest";
import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { memoryBucket } from "../../src/storage/backends/memory.ts";
import { MemoryBudget } from "../../src/support/memory-budget.ts";
import { bindingProcessor } from "../../src/worker/images.ts";
import { render } from "../assets/render.ts";
import { storedSite } from "../precompute/site.ts";
import { liveSite } from "../support/live-site.ts";

const flat = (width: number, height = 8) => sharp({ create: { width, height, channels: 3, background: "#c04020" } });
const JPEG = await flat(16).jpeg().toBuffer();

/** A JPEG of that many bytes. Decoders ignore what follows its end. */
const photo = (bytes: number, mark = 0) => Buffer.concat([JPEG, Buffer.alloc(bytes - JPEG.length, mark)]);

/** The Images binding, with `output` answering in its place. */
function binding(output: (options: object) => unknown) {
  const image = { transform: () => image, output: async (options) => output(options) };
  return bindingProcessor({ input: () => image });
}

// An isolate has 128 MB for all its requests: https://developers.cloudflare.com/workers/platform/limits/#memory
// The sizes here are a tenth of those of 24 photographs of 4.7 MB in the Worker's budget of 48 MB.
const [PHOTO_BYTES, BUDGET] = [470_000, 4_800_000];
const GALLERY = Object.fromEntries(Array.from({ length: 24 }, (_, at) => [`assets/${at}.jpg`, photo(PHOTO_BYTES, at)]));

function gauge() {
  const bytes = { now: 0, most: 0 };
  const hold = async (more: number) => {
    bytes.now += more;
    bytes.most = Math.max(bytes.most, bytes.now);
    await sleep(5);
    bytes.now -= more;
  };
  return { bytes, hold };
}

test("24 thumbnails that are asked for together are drawn a few at a time, and caches make room", async () => {
  const { bytes: held, hold } = gauge();
  const memory = new MemoryBudget(BUDGET);
  const cache = { weight: BUDGET, shrinkTo: (weight) => Object.assign(cache, { weight }) };
  memory.addCache("pages", cache);
  const images = { process: (source) => hold(source.length).then(() => JPEG) };
  const template = '{{ range resources.Match "*.jpg" }}{{ (.Resize "8x").RelPermalink }}{{ end }}';
  const { assets, bytes } = await render(template, GALLERY, { toolchain: { ...nodeToolchain, memory, images } });
  expect(await Promise.all([...assets.keys()].map(bytes))).toEqual(Array(24).fill(JPEG));
  expect(held.most).toBeGreaterThan(PHOTO_BYTES);
  expect(cache.weight + 2 * held.most).toBeLessThanOrEqual(BUDGET);
});

test("the metadata of 24 photographs is read a few at a time", async () => {
  const { bytes: held, hold } = gauge();
  const plain = memoryBucket();
  const get = async (...args) => {
    const object = await plain.get(...args);
    if (object?.bytes.length >= PHOTO_BYTES) await hold(object.bytes.length);
    return object;
  };
  const options = { bucket: { ...plain, get }, toolchain: { ...nodeToolchain, memory: new MemoryBudget(BUDGET) } };
  await render('{{ range resources.Match "*.jpg" }}{{ .Meta.Exif }}{{ end }}', GALLERY, options);
  expect(held.most).toBeGreaterThan(0);
  expect(held.most).toBeLessThanOrEqual(BUDGET);
});

// Cloudflare's documents say that a PNG with a quality may be cut down to a palette.
test("the binding is given a quality for a JPEG, and none for a PNG", async () => {
  const asked = [];
  const images = binding((options) => asked.push(options) && { response: () => new Response(JPEG) });
  for (const format of ["jpeg", "png"]) await images.process(JPEG, [], { format, quality: 75, lossless: false });
  expect(asked).toEqual([{ format: "image/jpeg", quality: 75 }, { format: "image/png" }]);
});

const showing = (name: string, bytes: Buffer) => ({
  "hugo.toml": 'baseURL = "https://example.org/"',
  "layouts/home.html": `<img src="{{ ((resources.Get "${name}").Resize "8x8 jpg").RelPermalink }}">`,
  [`assets/${name}`]: bytes,
});

// https://developers.cloudflare.com/images/get-started/limits/
test.each([
  ["heavy.jpg", () => photo(20_100_000), "20 MB at most"],
  ["wide.png", () => flat(12_001).png().toBuffer(), "12000 pixels a side"],
  ["scan.tiff", () => flat(16).tiff().toBuffer(), "reads no TIFF"],
])("a publish warns of %s, which the binding would refuse", async (name, make, why) => {
  const site = await liveSite({ "hugo.toml": "" });
  const { warnings } = await site.publish(showing(name, await make()));
  expect(warnings).toContainEqual({ message: expect.stringContaining(why), position: { file: `assets/${name}` } });
});

// https://developers.cloudflare.com/images/pricing/
test("status names an image that the month's quota refused", async ({ onTestFinished }) => {
  const { images } = nodeToolchain;
  onTestFinished(() => void Object.assign(nodeToolchain, { images }));
  nodeToolchain.images = binding(() => Promise.reject(new Error("IMAGES_TRANSFORM_ERROR 9422: usage limit reached")));
  const site = await storedSite(showing("photo.jpg", JPEG));
  const failure = { url: expect.stringMatching(/^\/photo_hu/), message: expect.stringContaining("5,000 free image") };
  expect((await site.status()).failed).toMatchObject([failure]);

  Object.assign(nodeToolchain.images, images);
  site.wait(2 * 3_600_000);
  await site.job.runJob();
  expect((await site.status()).failed).toEqual([]);
});
