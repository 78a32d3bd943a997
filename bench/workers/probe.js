// Wraps the built Worker to count, and optionally delay, what it asks of storage. Local workerd enforces no limits.
import worker from "./deckle.js";

const blank = () => ({ calls: 0, mostCalls: 0, uploaded: 0, busy: 0, longest: 0 });
let totals = blank();

function counted(env) {
  let calls = 0;
  const wrap = (binding) =>
    new Proxy(binding, {
      get:
        (_, method) =>
        async (...args) => {
          totals.calls++;
          totals.mostCalls = Math.max(totals.mostCalls, ++calls);
          if (env.LATENCY !== "0") await scheduler.wait(Number(env.LATENCY));
          return binding[method](...args);
        },
    });
  return { ...env, BUCKET: wrap(env.BUCKET), KV: wrap(env.KV) };
}

export default {
  async fetch(request, env, context) {
    if (request.url.endsWith("/_probe")) {
      const answer = Response.json(totals);
      totals = blank();
      return answer;
    }
    const startedAt = Date.now();
    totals.uploaded += Number(request.headers.get("content-length")) + request.url.length;
    const response = await worker.fetch(request, counted(env), context);
    totals.busy += Date.now() - startedAt;
    totals.longest = Math.max(totals.longest, Date.now() - startedAt);
    return response;
  },
};
