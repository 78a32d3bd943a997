import exifr from "exifr";
import sharp from "sharp";
import { expect, test } from "vitest";
import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { cleanMedia } from "../../src/write/media.ts";
import { multipart, picture, writableSite } from "./site.ts";

const GPS = { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 3/1", GPSLongitudeRef: "W", GPSLongitude: "0/1 7/1 4/1" };
const XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/"><exif:GPSLatitude>51,30.05N</exif:GPSLatitude></x:xmpmeta>';
const located = () => picture().withExif({ IFD3: GPS }).withXmp(XMP);
const clean = async (bytes) => Buffer.from((await cleanMedia(Buffer.from(bytes), nodeToolchain.images)).bytes);

async function placesIn(bytes: Buffer) {
  const { exif, xmp } = await sharp(bytes).metadata();
  const gps = exif && (await exifr.gps(exif.subarray(exif.toString("latin1").search(/II\*|MM/))));
  return [gps?.latitude, xmp?.includes("51,30")].filter(Boolean);
}

test.each(["jpeg", "png", "webp", "avif"])("a %s loses its location and keeps its pixels", async (format) => {
  const given = await located().toFormat(format, { progressive: true }).toBuffer();
  expect(await placesIn(given)).toHaveLength(2);
  const cleaned = await clean(given);
  expect(await placesIn(cleaned)).toEqual([]);
  const [before, after] = await Promise.all([given, cleaned].map((bytes) => sharp(bytes).raw().toBuffer()));
  const tolerance = format === "avif" ? 4 : 0;
  expect([after.length, after.every((value, at) => Math.abs(value - before[at]) <= tolerance)]).toEqual([144, true]);
});

test("a JPEG stays upright and keeps its colour profile, and loses a second picture after its end", async () => {
  const first = await located().withMetadata({ orientation: 6 }).withIccProfile("p3").jpeg().toBuffer();
  const cleaned = await clean(Buffer.concat([first, await located().jpeg().toBuffer()]));
  expect(await sharp(cleaned).metadata()).toMatchObject({ orientation: 6, hasProfile: true });
  expect([cleaned.includes("GPSLatitude"), cleaned.length < first.length]).toEqual([false, true]);
});

test("a clip loses its location, and keeps its length", async () => {
  const clip = (place: string) => Buffer.from(`\0\0\0\x14ftypqt  \xa9xyz${place}/`, "latin1");
  expect(await clean(clip("+51.5008-000.1178"))).toEqual(clip("+00.0000-000.0000"));
});

test("what is published has no location, whether it came with its post or before", async () => {
  const site = await writableSite();
  const bytes = await located().jpeg().toBuffer();
  const upload = await site.app.upload(bytes);
  const { photo } = await site.app.source(await site.app.create(multipart(["photo[]", bytes], ["photo[]", upload])));
  const served = [upload, ...photo].map(async (url) => placesIn(Buffer.from(await (await site.get(url)).bytes())));
  expect(await Promise.all(served)).toEqual([[], [], []]);
});

test("SVG, HTML and a damaged photo are refused, and a page that poses as a picture is served as one", async () => {
  const site = await writableSite();
  const script = "<script>alert(1)</script>";
  const damaged = (await located().jpeg().toBuffer()).subarray(0, 60);
  for (const text of [`<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`, `<html>${script}`, damaged]) {
    expect((await site.app.send(multipart(["file", Buffer.from(text)]), "/_deckle/media")).status).toBe(415);
    expect((await site.app.send(multipart(["photo", Buffer.from(text)]))).status).toBe(415);
  }
  const upload = await site.app.upload(Buffer.from(`GIF89a${script}`));
  for (const url of [upload, ...(await site.app.source(await site.app.post({ photo: [upload] }))).photo]) {
    expect((await site.get(url)).headers.get("content-type")).toBe("image/gif");
  }
});

test("each kind of recording is served as sound or video", async () => {
  const site = await writableSite();
  const starts = [
    "....ftypM4A",
    "....ftypqt",
    "....ftypisom",
    "ID3",
    "\xff\xf1",
    "OggS",
    "fLaC",
    "RIFF....WAVE",
    "\x1aE\xdf\xa3",
  ];
  const url = await site.app.create(multipart(...starts.map((start) => ["audio[]", Buffer.from(start, "latin1")])));
  const types = (await site.app.source(url)).audio.map(async (one) =>
    (await site.get(one)).headers.get("content-type"),
  );
  expect(await Promise.all(types)).toEqual(starts.map(() => expect.stringMatching(/^(audio|video)\//)));
});

test("each limit on size is stated when it is passed", async () => {
  const site = await writableSite();
  const sound = (megabytes: number) => Buffer.alloc(megabytes << 20, "ID3");
  const refusal = async (body, path?: string) => {
    const response = await site.app.send(body, path);
    return `${response.status} ${(await response.json()).error_description}`;
  };
  expect(await refusal(`content=${"a".repeat(600_000)}`)).toMatch(/^413 .*512 KiB/);
  expect(await refusal(`content=${"a".repeat(1_100_000)}`)).toMatch(/^413 .*1 MiB/);
  expect(await refusal(multipart(["file", sound(21)]), "/_deckle/media")).toMatch(/^413 .*20 MiB/);
  const audio = [await site.app.upload(sound(13)), await site.app.upload(sound(13))];
  expect(await refusal({ properties: { audio } })).toMatch(/^413 .*25 MiB/);
  expect(await site.added()).toEqual({});
});
