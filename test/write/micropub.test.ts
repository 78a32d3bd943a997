import { describe, expect, test } from "vitest";
import { blog, post } from "../support/blog.ts";
import { appOf, MICROPUB, multipart, ORIGIN, picture, writableSite } from "./site.ts";

// A number in a name is that of the same case in https://micropub.rocks/.

const [SUNSET, CITY] = ["https://photos.example/sunset.jpg", "https://photos.example/city.jpg"];
const FIRST = `${ORIGIN}/posts/first/`;
const entry = (properties) => ({ type: ["h-entry"], properties });
const imagesIn = (html: string) => Array.from(html.matchAll(/<img src="([^"]*)"/g), ([, src]) => src);
const failure = async (answer) => [(await answer).status, (await (await answer).json()).error];

describe("creating", () => {
  const VENUE = {
    type: ["h-card"],
    properties: { name: ["A café"], latitude: [45.5], url: ["https://cafe.example/"] },
  };
  test.each([
    ["100 a form", "h=entry&content=Hello+there", { content: ["Hello there"] }, "<p>Hello there</p>"],
    ["101 a form's categories", "content=a&category[]=x&category[]=y", { category: ["x", "y"] }, "Tags: tea x y"],
    ["104 a form's photo by URL", `content=a&photo=${SUNSET}`, { photo: [SUNSET] }, `<img src="${SUNSET}"`],
    ["107 a form's one category", "h=entry&content=a&category=x", { category: ["x"] }, "Tags: tea x<"],
    ["200 JSON", entry({ content: ["Hello there"] }), { content: ["Hello there"] }, "<p>Hello there</p>"],
    ["201 categories", entry({ content: ["a"], category: ["x", "y"] }), { category: ["x", "y"] }, "Tags: tea x y"],
    [
      "202 HTML",
      entry({ content: [{ html: "<p>Some <b>bold</b> and <i>slanted</i> words</p>" }] }),
      { content: ["Some **bold** and *slanted* words"] },
      "Some <strong>bold</strong> and <em>slanted</em> words",
    ],
    ["203 a photo by URL", entry({ content: ["a"], photo: [SUNSET] }), { photo: [SUNSET] }, `<img src="${SUNSET}"`],
    ["204 a nested object", entry({ content: ["Lunch"], checkin: [VENUE] }), { checkin: [VENUE] }, "<p>Lunch</p>"],
    [
      "205 a photo with alt text",
      entry({ content: ["a"], photo: [{ value: SUNSET, alt: "A [red] sky" }] }),
      { photo: [{ value: SUNSET, alt: "A [red] sky" }] },
      'alt="A [red] sky"',
    ],
    ["206 photos by URL", entry({ photo: [SUNSET, CITY] }), { photo: [SUNSET, CITY] }, `<img src="${CITY}"`],
    ["plain values where lists belong", entry({ name: "Hi", content: "a" }), { name: ["Hi"] }, "<h1>Hi</h1>"],
    ["empty fields", "content=a&name=&post-status=&mp-syndicate-to[]=", { content: ["a"] }, "<h1></h1>"],
    ["a like", "like-of=https://a.example/b", { "like-of": ["https://a.example/b"] }, 'Liked <a href="https://a.ex'],
  ])("%s", async (_, body, properties, html) => {
    const site = await writableSite();
    const url = await site.app.create(body);
    expect(await site.app.source(url)).toMatchObject({ ...properties, url: [url] });
    expect(await site.text(url)).toContain(html);
  });

  test.each([
    ["300 one photo", "photo", ["red"]],
    ["301 two photos", "photo[]", ["red", "blue"]],
  ])("%s in a multipart form", async (_, name, colours) => {
    const site = await writableSite();
    const photos = await Promise.all(colours.map((colour) => picture(colour).gif().toBuffer()));
    const parts = photos.flatMap((bytes, at) => [
      [name, bytes],
      ["mp-photo-alt[]", colours[at]],
    ]);
    const url = await site.app.create(multipart(["h", "entry"], ["content", "Look"], ...parts));
    const served = imagesIn(await site.text(url)).map(async (src) => (await site.get(new URL(src, url))).bytes());
    expect((await Promise.all(served)).map((bytes) => Buffer.from(bytes))).toEqual(photos);
    expect((await site.app.source(url)).photo.map(({ alt }) => alt)).toEqual(colours);
  });

  test("a recording is linked from a theme that knows nothing of audio, and is an episode in the default theme", async () => {
    const clip = multipart(["name", "Episode"], ["audio", Buffer.from("ID3 and some sound")]);
    const plain = await writableSite();
    const url = await plain.app.create(clip);
    const [audio] = (await plain.app.source(url)).audio;
    expect(await plain.text(url)).toContain(`href="${new URL(audio).pathname}">Audio<`);
    expect(await plain.text(audio)).toBe("ID3 and some sound");
    const themed = await writableSite({ "hugo.toml": `baseURL = "${ORIGIN}/"`, "content/posts/a.md": post("A") });
    expect(await themed.text(await themed.app.create(clip))).toMatch(
      /<audio[^>]*src="[^"]*\/posts\/episode\/\w+\.mp3"/,
    );
  });

  test("a draft, a private post and a scheduled one are hidden with their photos, and an unlisted one is in no list", async () => {
    const site = await writableSite();
    const make = async (name, ...part) =>
      site.app.create(multipart(["name", name], ["photo", await picture().png().toBuffer()], part));
    const urls = [
      await make("Drafted", "post-status", "draft"),
      await make("Secret", "visibility", "private"),
      await make("Later", "published", "2030-03-06T10:00:00+02:00"),
      await make("Aside", "visibility", "unlisted"),
    ];
    const sources = await Promise.all(urls.map(site.app.source));
    expect(sources).toMatchObject([
      { "post-status": ["draft"] },
      { visibility: ["private"] },
      { published: ["2030-03-06T10:00:00+02:00"] },
      { visibility: ["unlisted"] },
    ]);
    const statuses = () =>
      Promise.all([...urls, ...sources.map(({ photo }) => photo[0])].map((url) => site.status(url)));
    expect(await statuses()).toEqual([404, 404, 404, 200, 404, 404, 404, 200]);
    expect(await site.text("/posts/")).not.toMatch(/Drafted|Secret|Later|Aside/);
    site.wait(2 * 24 * 3_600_000);
    await site.app.update(urls[0], { replace: { "post-status": ["published"] } });
    await site.app.update(urls[3], { replace: { visibility: ["private"] } });
    expect(await statuses()).toEqual([200, 404, 200, 404, 200, 404, 200, 404]);
  });

  test("a slug is a wish, which takes no other post's file, URL or alias, and leaves no folder", async () => {
    const site = await writableSite(blog({ "content/about.md": post("About", "url: /posts/moved/") }));
    const paths = [];
    for (const slug of ["My Slug", "first", "first", "moved", "../../layouts/x", "_index", "日本語"]) {
      paths.push(decodeURI(new URL(await site.app.post({ content: ["a"], "mp-slug": [slug] })).pathname));
    }
    expect(paths.map((path) => path.replace("/posts/", ""))).toEqual(
      ["my-slug", "first-2", "first-3", "moved-2", "layouts-x", "index-2", "日本語"].map((slug) => `${slug}/`),
    );
    expect(await site.app.post({ name: ["Old"], "mp-channel": ["pages"] })).toBe(`${ORIGIN}/old-2/`);
  });

  test.each([
    ["h=entry", "the post is empty"],
    ["h=event&name=a", "only h-entry"],
    ["content=a&visibility=friends", "visibility must be one of public, unlisted, private"],
    ["content=a&published=soon", "published must be a date"],
    ["content=a&photo=javascript:alert(1)", "photo must be a file, or a URL"],
    ["action=burn&url=/", "action must be"],
    [new Blob(["{"], { type: "application/json" }), "the body is not the JSON"],
  ])("%s is refused, and nothing is written", async (body, reason) => {
    const site = await writableSite();
    const response = await site.app.send(body);
    expect([response.status, (await response.json()).error_description]).toEqual([
      400,
      expect.stringContaining(reason),
    ]);
    expect(await site.added()).toEqual({});
  });
});

describe("updating", () => {
  test.each([
    ["400 replace", { category: ["x"] }, { replace: { content: ["New"] } }, { content: ["New"], category: ["x"] }],
    ["401 add a value", { category: ["x"] }, { add: { category: ["y"] } }, { content: ["Old"], category: ["x", "y"] }],
    ["402 add a property", {}, { add: { category: ["y"] } }, { content: ["Old"], category: ["y"] }],
    [
      "403 remove a value",
      { category: ["x", "y"] },
      { delete: { category: ["y"] } },
      { content: ["Old"], category: ["x"] },
    ],
    ["404 remove a property", { category: ["x", "y"] }, { delete: ["category"] }, { content: ["Old"] }],
  ])("%s", async (_, more, change, expected) => {
    const site = await writableSite();
    const url = await site.app.post({ content: ["Old"], ...more });
    expect((await site.app.update(url, change)).status).toBe(204);
    const { content, category } = await site.app.source(url);
    expect({ content, category }).toEqual(expected);
    expect(await site.text(url)).toContain(`<p>${expected.content}</p>`);
  });

  test("405 an operation that holds no arrays is refused", async () => {
    const site = await writableSite();
    for (const change of [{ replace: "a" }, { replace: { content: "a" } }, { add: ["a"] }, { delete: "content" }]) {
      expect(await failure(site.app.update(FIRST, change))).toEqual([400, "invalid_request"]);
    }
    expect(await site.added()).toEqual({});
  });

  test("a post whose URL moves answers 201 with the new one", async () => {
    const site = await writableSite(
      blog({ "hugo.toml": `baseURL = "${ORIGIN}/"\npermalinks.posts = "/:year/:title/"` }),
    );
    const response = await site.app.update(`${ORIGIN}/2024/first/`, { replace: { name: ["Best"] } });
    expect([response.status, response.headers.get("location")]).toEqual([201, `${ORIGIN}/2024/best/`]);
    expect(await site.text("/2024/best/")).toContain("<h1>Best</h1>");
  });

  test("a photo makes a bundle of a post, at the same URL, and takes its file with it when it goes", async () => {
    const site = await writableSite();
    const upload = await site.app.upload(await picture().png().toBuffer());
    expect((await site.app.update(FIRST, { add: { photo: [upload] } })).status).toBe(204);
    const { photo } = await site.app.source(FIRST);
    expect(await site.status(photo[0])).toBe(200);
    expect((await site.app.update(FIRST, { delete: { photo } })).status).toBe(204);
    expect(await site.added()).toEqual({ "content/posts/first/index.md": blog()["content/posts/first.md"] });
    expect(await site.files()).not.toHaveProperty(["content/posts/first.md"]);
  });
});

describe("deleting", () => {
  const asForm = (fields) => new URLSearchParams(fields);
  test.each([
    ["500 and 502, by form", asForm],
    ["501 and 503, by JSON", Object],
  ])("%s: a post goes with its photo, and comes back", async (_, encode) => {
    const site = await writableSite();
    const url = await site.app.create(multipart(["content", "Look"], ["photo", await picture().png().toBuffer()]));
    const files = await site.added();
    expect((await site.app.send(encode({ action: "delete", url }))).status).toBe(204);
    expect([await site.status(url), await site.added()]).toEqual([404, {}]);
    expect((await site.app.send(encode({ action: "undelete", url }))).status).toBe(204);
    expect([await site.status(url), await site.added()]).toEqual([200, files]);
  });

  test("what was never deleted, or long ago, does not come back", async () => {
    const site = await writableSite();
    expect(await failure(site.app.send({ action: "undelete", url: FIRST }))).toEqual([404, "not_found"]);
    await site.app.send({ action: "delete", url: FIRST });
    site.wait(32 * 24 * 3_600_000);
    await site.app.create("content=a");
    expect(await failure(site.app.send({ action: "undelete", url: FIRST }))).toEqual([404, "not_found"]);
  });
});

describe("queries", () => {
  test("600 config, and 601 syndication targets", async () => {
    const { app } = await writableSite();
    expect(await app.query("q=config")).toMatchObject({
      "media-endpoint": `${ORIGIN}/_deckle/media`,
      destination: [{ uid: `${ORIGIN}/`, name: "Blog" }],
    });
    expect(await app.query("q=syndicate-to")).toEqual({ "syndicate-to": [] });
  });

  test("602 a post's source, and 603 chosen properties", async () => {
    const { app } = await writableSite();
    const properties = { content: ["The text of First."], category: ["tea"] };
    expect(await app.query(`q=source&url=${FIRST}`)).toMatchObject({ type: ["h-entry"], properties });
    expect(await app.query(`q=source&url=${FIRST}&properties[]=content&properties[]=category`)).toEqual({ properties });
  });

  test("lists of posts, drafts, pages and categories", async () => {
    const { app } = await writableSite(blog({ "content/about.md": "---\ntitle: About\n---\n" }));
    await app.post({ name: ["Third"], category: ["Coffee"], "post-status": ["draft"] });
    const names = async (search) => (await app.query(`q=source&${search}`)).items.map((one) => one.properties.name[0]);
    expect(await names("")).toEqual(["Third", "Second", "First"]);
    expect(await names("offset=1&limit=1")).toEqual(["Second"]);
    expect(await names("post-status=draft")).toEqual(["Third"]);
    expect(await names("mp-channel=pages")).toEqual(["About"]);
    expect(await app.query("q=category")).toEqual({ categories: ["Coffee", "tea"] });
    expect(await app.query("q=category&filter=co")).toEqual({ categories: ["Coffee"] });
  });
});

describe("the media endpoint", () => {
  test.each([
    ["700", "jpeg"],
    ["701", "png"],
    ["702", "gif"],
  ])("%s takes a %s", async (_, format) => {
    const site = await writableSite();
    const url = await site.app.upload(await picture().toFormat(format).toBuffer());
    const response = await site.get(url);
    expect([response.status, response.headers.get("content-type")]).toEqual([200, `image/${format}`]);
    expect(await (await site.app.send(undefined, "/_deckle/media?q=source")).json()).toEqual({ items: [{ url }] });
  });

  test("an upload moves into the post that links it, and a hidden post's is no longer at its first address", async () => {
    const site = await writableSite();
    const upload = await site.app.upload(await picture().png().toBuffer());
    const url = await site.app.post({ content: [`Look: <img src="${upload}" width="8" alt="Teal">`] });
    const [src] = imagesIn(await site.text(url));
    expect([src.startsWith(new URL(url).pathname), await site.status(src)]).toEqual([true, 200]);
    await site.app.post({ photo: [upload], visibility: ["private"] });
    expect(await site.status(upload)).toBe(404);
  });
});

describe("tokens", () => {
  test("800 in the header, 801 in the body, and 802 never stored", async () => {
    const site = await writableSite();
    const { token } = site.app;
    await site.app.create("content=a");
    const url = await appOf(site.get, "").create(`content=b&access_token=${token}`);
    expect(await site.app.source(url)).toMatchObject({ content: ["b"] });
    expect([...site.world.objects].filter(([, { bytes }]) => Buffer.from(bytes).includes(token))).toEqual([]);
  });

  test("803 none, 804 too little scope, and 805 in both places", async () => {
    const site = await writableSite();
    expect(await failure(appOf(site.get, "").send("content=a"))).toEqual([401, "unauthorized"]);
    expect(await failure(appOf(site.get, "").send(undefined, `${MICROPUB}?q=config`))).toEqual([401, "unauthorized"]);
    expect(await failure((await site.appWith("media")).send("content=a"))).toEqual([401, "insufficient_scope"]);
    expect((await site.app.send(`content=a&access_token=${site.app.token}`)).status).toBe(400);
    expect(await site.added()).toEqual({});
  });
});
