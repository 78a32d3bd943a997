import { createServer, type RequestListener } from "node:http";
import { parseAtomFeed, parseJsonFeed, parseRssFeed } from "feedsmith";
import { SaxesParser } from "saxes";
import { onTestFinished } from "vitest";

/** The text in some XML. Throws unless it is well-formed, namespaces included. */
export function strictText(xml: string) {
  let text = "";
  const parser = new SaxesParser({ xmlns: true });
  for (const event of ["text", "cdata"]) parser.on(event, (piece) => (text += piece));
  parser.write(xml).close();
  return text;
}

/** A list's three feeds, as an independent parser reads them. */
export async function readFeeds(get: (path: string) => Promise<string>, folder: string) {
  const [rss, atom, json] = await Promise.all(["feed.xml", "atom.xml", "feed.json"].map((name) => get(folder + name)));
  for (const xml of [rss, atom]) strictText(xml);
  return { rss: parseRssFeed(rss), atom: parseAtomFeed(atom), json: parseJsonFeed(json) };
}

/** Serves on loopback until the test ends, and gives its origin. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
