// The least that a Worker can do: give constant bytes, or pass one R2 object through.
import { DurableObject } from "cloudflare:workers";

let constant;

/** The local runner binds this class. Nothing calls it. */
export class Coordinator extends DurableObject {}

export default {
  async fetch(request, env) {
    if (request.method === "PUT") {
      constant = new Uint8Array(await request.arrayBuffer());
      await env.BUCKET.put("page", constant);
    }
    const body = request.url.endsWith("/object") ? (await env.BUCKET.get("page")).body : constant;
    return new Response(body, { headers: { "content-type": "text/html; charset=utf-8" } });
  },
};
