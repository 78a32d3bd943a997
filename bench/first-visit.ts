import { setTimeout as sleep } from "node:timers/promises";
import { median, repeat, report } from "./measure.ts";
import { type Fetched, Server, type ServerOptions, storedSite } from "./server.ts";

const AS_DEPLOYED = { latency: 40, isInspected: false };
const VISITS = 7;
const MOST_PAGES_SEARCHED = 40;

async function listedIn(server: Server, sitemap = "/sitemap.xml"): Promise<string[]> {
  const xml = String((await server.fetch(sitemap)).body);
  const paths = Array.from(xml.matchAll(/<loc>(.*?)<\/loc>/g), ([, url]) => new URL(url as string).pathname);
  if (!xml.includes("<sitemapindex")) return paths;
  return (await Promise.all(paths.map((path) => listedIn(server, path)))).flat();
}

/** The site's own images that some of these pages show. */
async function imagesIn(server: Server, pages: readonly string[]): Promise<string[]> {
  const found = new Set<string>();
  for (const page of pages.slice(0, MOST_PAGES_SEARCHED)) {
    for (const [, source = ""] of String((await server.fetch(page)).body).matchAll(/<img[^>]*?\ssrc="?([^"\s>]+)/g)) {
      const { host, pathname } = new URL(source, `https://example.org${page}`);
      if (host === "example.org" && (await server.fetch(pathname).catch(() => undefined))) found.add(pathname);
    }
  }
  return [...found];
}

const pathFor = (turn: number, paths: readonly string[]) => paths[Math.floor((turn * paths.length) / VISITS)] as string;

/** The first request to a newly started Worker, for each path. */
function visits(options: ServerOptions & { data: string }, paths: readonly string[]): Promise<Fetched[]> {
  return repeat(VISITS, async (turn) => {
    await using server = await Server.start({ ...options, data: storedSite(options.data), ...AS_DEPLOYED });
    await server.warmStorage();
    // Starting leaves the machine busy for a moment.
    await sleep(200);
    return await server.fetch(pathFor(turn, paths));
  });
}

/** The first request to each of several isolates, just after a publish, while the job begins or is at work. */
async function visitsAfterPublish(site: string, paths: readonly string[]): Promise<Fetched[]> {
  await using server = await Server.start({ ...AS_DEPLOYED, otherIsolates: VISITS });
  for (const url of server.otherUrls) await server.fetch(`${url}/_deckle/health`);
  await server.publish(site);
  return await repeat(VISITS, async (turn) => {
    await sleep(200);
    return server.fetch(server.otherUrls[turn] + pathFor(turn, paths));
  });
}

const timeOf = (fetched: readonly Fetched[]) => median(fetched.map(({ ms }) => ms));

/** What a quiet site's reader meets: a new isolate and an empty edge cache. */
export async function firstVisit(site: string): Promise<void> {
  await using server = await Server.start();
  await server.publish(site);
  const unrendered = storedSite(server.data);
  await server.finishJobs();
  const pages = await listedIn(server);
  const { body } = await server.fetch(pages[0] as string);
  await using bare = await Server.start({ worker: "bare" });
  await bare.fetch("/", "PUT", {}, body);
  const of: [string, number] = [
    "one R2 object",
    timeOf(await visits({ worker: "bare", data: bare.data }, ["/object"])),
  ];

  const stylesheet = /href="?(?:https:\/\/example\.org)?(\/[^/][^"\s>]*\.css)/.exec(String(body))?.slice(1);
  const images = await imagesIn(server, pages);
  for (const [name, paths] of [
    ["A page", pages],
    ["Its stylesheet", stylesheet],
    ["An image", images],
  ] as const) {
    if (!paths?.length) continue;
    const stored = await visits({ data: server.data }, paths);
    if (stored.some(({ source }) => source !== "precomputed")) throw new Error(`${name} was not stored`);
    report(`${name}, once the job has run`, timeOf(stored), "ms", { of, atMost: 2.5 });
  }
  for (const [name, fetched] of [
    ["Not yet stored, just after a publish", await visitsAfterPublish(site, pages)],
    ["Not stored, with the coordinator new too", await visits({ data: unrendered }, pages)],
  ] as const) {
    report(name, timeOf(fetched.filter(({ source }) => source === "render")), "ms", { of });
  }
}
