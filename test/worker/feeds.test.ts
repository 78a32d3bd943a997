import sharp from "sharp";
import { afterAll, beforeAll, expect, test } from "vitest";
import { blog, lastLine, post, sourceOf } from "../support/blog.ts";
import { listen, readFeeds } from "../support/feeds.ts";
import { scratchFolder } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const photo = await sharp({ create: { width: 40, height: 30, channels: 3, background: "teal" } })
  .png()
  .toBuffer();
const site = (config: string, files = {}) =>
  blog({
    "hugo.toml": config,
    "layouts/_markup/render-image.html": `{{ with .Page.Resources.Get .Destination }}{{ with $.Page.Params.width }}<img src="{{ (($.Page.Resources.Get $.Destination).Resize .).RelPermalink }}">{{ end }}{{ end }}`,
    // More posts than a publish tries out, so that it has not made every image.
    ...Object.fromEntries(
      Array.from({ length: 30 }, (_, at) => [`content/a/${at}.md`, post("Old", "date: 2020-01-01")]),
    ),
    "content/posts/talk/index.md": post("Talk", "audio: talk.mp3\nwidth: 20x", "![](photo.png)"),
    "content/posts/talk/talk.mp3": "sound",
    "content/posts/talk/photo.png": photo,
    ...files,
  });
const imageIn = (html: string) => /src="([^"]+)"/.exec(html)[1];

const data = scratchFolder();
let worker: TestWorker;
beforeAll(async () => {
  worker = await startWorker({ data });
});
afterAll(() => worker.stop());

test("feeds are announced in headers, precomputed with the same bytes, and answer 304", async () => {
  const files = site('baseURL = "https://example.org/"');
  const plain = await startWorker();
  await plain.publish(files);
  const rendered = await plain.get("/posts/feed.json");
  const body = await rendered.text();
  await plain.stop();
  await worker.publish(files);
  await worker.finishJobs();
  await worker.stop();
  worker = await startWorker({ data });

  const link = (await worker.get("/posts/")).headers.get("link");
  expect(link).toContain('</posts/feed.json>; rel="alternate"; type="application/feed+json"');
  const stored = await worker.get("/posts/feed.json");
  expect([sourceOf(rendered), sourceOf(stored), await stored.text()]).toEqual(["render", "precomputed", body]);
  expect(stored.headers.get("content-type")).toBe("application/feed+json; charset=utf-8");
  const headers = { "if-none-match": rendered.headers.get("etag") };
  expect((await worker.get("/posts/feed.json", { headers })).status).toBe(304);
  expect((await worker.get(new URL(imageIn(JSON.parse(body).items[0].content_html)).pathname)).status).toBe(200);
});

test("a site whose base URL has no host takes that of the request", async () => {
  await worker.publish(site('baseURL = "/"'));
  for (let visit = 0; visit < 2; visit++) {
    const { rss } = await readFeeds(worker.text, "/");
    const talk = `${worker.url}/posts/talk/`;
    expect(rss.items[0]).toMatchObject({ link: talk, enclosures: [{ url: `${talk}talk.mp3`, length: 5 }] });
  }
});

// Neither type is on the list at https://developers.cloudflare.com/speed/optimization/content/compression/
test.each(["/atom.xml", "/feed.json"])("%s is compressed for a client that takes gzip", async (path) => {
  const get = (encoding: string, headers = {}) =>
    worker.get(path, { headers: { "accept-encoding": encoding, ...headers } });
  const [plain, packed] = [await get("br, gzip;q=0"), await get("br, gzip")];
  const headersOf = ({ headers }: Response) => ["content-encoding", "vary", "etag"].map((name) => headers.get(name));
  const etag = plain.headers.get("etag");
  expect(headersOf(plain)).toEqual([null, "Accept-Encoding", expect.stringMatching(/^"/)]);
  expect(headersOf(packed)).toEqual(["gzip", "Accept-Encoding", `W/${etag}`]);
  expect(await packed.text()).toBe(await plain.text());
  expect((await get("gzip", { "if-none-match": `W/${etag}` })).status).toBe(304);
});

test("the job pings the hub, and measures remote audio", async () => {
  const requests: string[] = [];
  const origin = await listen((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    response.writeHead(200, { "content-length": request.method === "HEAD" ? 77 : 0 }).end();
  });
  const config = `baseURL = "https://example.org/"\n[deckle]\nhub = "${origin}/hub"\n[security.http]\nurls = ["^${origin}/"]`;
  await worker.publish(site(config, { "content/far.md": post("Far", `audio: ${origin}/far.mp3`) }));
  await worker.finishJobs();
  await expect.poll(() => requests.filter((request) => request === "POST /hub").length).toBe(3);
  expect(await worker.text("/feed.xml")).toContain(`url="${origin}/far.mp3" length="77"`);
});

test("a private site's feed opens its audio and images until it is revoked, and no hub hears of it", async () => {
  let pings = 0;
  const hub = await listen((_, response) => response.end(String(++pings)));
  await worker.publish(site(`baseURL = "/"\n[deckle]\nprivate = true\nhub = "${hub}"`));
  const created = await worker.admin("/_deckle/api/v1/shares", { method: "POST", body: '{"path": "/feed.xml"}' });
  const { id, link } = await created.json();
  const links = { "/feed.xml": link };
  for (const path of ["/atom.xml", "/feed.json"]) links[path] = lastLine((await worker.run("share", path)).stdout);
  const { rss, atom, json } = await readFeeds((path) => worker.text(links[path]), "/");
  expect([rss.itunes.block, json.hubs]).toEqual([true, undefined]);
  const audio = [rss.items[0].enclosures[0].url, atom.entries[0].links[1].href, json.items[0].attachments[0].url];
  const images = [rss.items[0].description, atom.entries[0].content.value, json.items[0].content_html].map(imageIn);
  for (const url of [...audio, ...images]) {
    expect([(await worker.get(url)).status, (await worker.get(url.split("?")[0])).status], url).toEqual([200, 401]);
  }
  await worker.admin(`/_deckle/api/v1/shares/${id}`, { method: "DELETE" });
  for (const url of [link, audio[0], images[0]]) expect((await worker.get(url)).status).toBe(404);

  await worker.publish(site(`baseURL = "https://example.org/"\n[deckle]\nprivate = true\nhub = "${hub}"`));
  await worker.finishJobs();
  expect(pings).toBe(0);
});
