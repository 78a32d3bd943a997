// Wraps the built Worker to count what it asks of storage. Local workerd enforces no limits.
import { AsyncLocalStorage } from "node:async_hooks";
import worker, { Coordinator as Deployed } from "./deckle.js";

const blank = () => ({ calls: 0, mostCalls: 0, uploaded: 0, busy: 0, longest: 0 });
let totals = blank();

/** The Durable Object has one set of bindings for all its invocations. */
const invocation = new AsyncLocalStorage();
const invoke = (work) => invocation.run({ calls: 0 }, work);

function counted(env) {
  const wrap = (binding) =>
    new Proxy(binding, {
      get:
        (_, method) =>
        async (...args) => {
          totals.calls++;
          totals.mostCalls = Math.max(totals.mostCalls, ++invocation.getStore().calls);
          return binding[method](...args);
        },
    });
  return { ...env, BUCKET: wrap(env.BUCKET), KV: wrap(env.KV) };
}

export class Coordinator extends Deployed {
  constructor(state, env) {
    super(state, counted(env));
  }

  fetch(request) {
    return invoke(() => super.fetch(request));
  }

  renderIfLoaded(request, sequence) {
    return invoke(() => super.renderIfLoaded(request, sequence));
  }

  alarm() {
    return invoke(() => super.alarm());
  }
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
    const response = await invoke(() => worker.fetch(request, counted(env), context));
    totals.busy += Date.now() - startedAt;
    totals.longest = Math.max(totals.longest, Date.now() - startedAt);
    return response;
  },
};
