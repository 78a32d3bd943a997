import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import type { Publisher } from "../../src/publish/publisher.ts";
import { publishRoutes } from "../../src/worker/routes/publish.ts";

/** The publishing routes on loopback, in this process, for the command line's clients to call. */
export async function serveApi(publisher: Publisher) {
  const app = publishRoutes({ publisher: () => publisher, onLive() {} });
  const server = createServer(async (incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const body = method === "POST" ? await buffer(incoming) : undefined;
    const response = await app.request(url, { method, headers, body });
    outgoing.writeHead(response.status).end(await response.bytes());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, token: "unchecked" };
}
