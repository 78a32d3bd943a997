import { afterAll, beforeAll, expect, test } from "vitest";
import { STEPS } from "../../src/worker/job/steps.ts";
import { blog, post } from "../support/blog.ts";
import { writeSite } from "../support/folders.ts";
import { startGitServer } from "../support/git.ts";
import { startWorker, wrappedBundle } from "../support/worker.ts";

/**
 * Wraps the Durable Object. `{ call }` strikes its storage call of that number. `{ step }` kills that step of the job
 * after its first write, or as it ends. `abort` is the kill: like Cloudflare's, it runs no `catch` or `finally`.
 */
const WRAPPER = `
import worker, { Coordinator as Real } from "./real.js";
let [fault, calls, struck, step] = [{}, 0];
const around = (binding, intercept) => new Proxy(binding, {
  get: (_, method) => (...args) => intercept(method, args, () => binding[method](...args)),
});
export class Coordinator extends Real {
  constructor(state, env) {
    const strike = (what) => {
      [struck, step] = [what];
      if (fault.isKill) state.abort();
      throw new Error("Network connection lost.");
    };
    const wrap = (binding) => around(binding, async (method, [key], call) => {
      const isStruck = calls++ === fault.call || (step && step === fault.step && /put|delete/.test(method));
      const result = isStruck && !fault.isKill ? undefined : await call();
      return isStruck ? strike(method + " " + JSON.stringify(key)) : result;
    });
    super(state, { ...env, BUCKET: wrap(env.BUCKET), KV: wrap(env.KV) });
    let journal;
    const storage = around(state.storage, async (method, [, value], call) => {
      if (method === "put" && step && step === fault.step) strike("its end");
      if (method === "put") [journal, step] = [value];
      const result = await call();
      if (method === "sync") step = Object.keys(journal.troubles).findLast((name) => journal.troubles[name].unfinished);
      return result;
    });
    Object.defineProperty(state, "storage", { value: storage, configurable: true });
  }
  // The test runs the job, so that nothing else calls storage.
  async alarm() {}
}
export default {
  scheduled: worker.scheduled,
  async fetch(request, env, context) {
    if (request.url.endsWith("/fault")) {
      const answer = Response.json({ struck });
      [fault, calls, struck] = [await request.json(), 0];
      return answer;
    }
    const response = await worker.fetch(request, env, context);
    // The command line would repeat a 503, and hide what the fault left.
    return response.status === 503 ? new Response(response.body, { status: 500 }) : response;
  },
};`;

let [worker, host, repository] = [];
let version = 0;

const nextSite = () =>
  blog({
    "content/posts/first.md": post(`First mark${++version}x`),
    "static/note.txt": `mark${version}x`,
  });

beforeAll(async () => {
  host = await startGitServer();
  repository = host.create("site");
  repository.push(nextSite());
  // With a plan's limit of one write a second to a key, each of these many publishes would wait.
  const options = { limits: undefined, variables: { DECKLE_GIT_URL: repository.url, DECKLE_WEBHOOK_SECRET: "hook" } };
  worker = await startWorker({ bundle: wrappedBundle(WRAPPER), ...options });
  await worker.runScheduled();
});
afterAll(() => Promise.all([worker.stop(), host.stop()]));

const arm = async (fault = {}) => (await worker.get("/fault", { method: "POST", body: JSON.stringify(fault) })).json();
const status = async () => (await worker.admin("/_deckle/api/v1/status")).json();
const cronIsKilled = () =>
  worker.runScheduled().then(
    () => false,
    () => true,
  );

/** The version that is served. It fails unless pages, feed and files agree. */
async function served(why: string) {
  const paths = ["/", "/posts/first/", "/posts/second/", "/index.xml", "/note.txt"];
  const texts = await Promise.all(paths.map((path) => worker.text(path)));
  const marks = new Set(texts.flatMap((text) => text.match(/(?<=mark)\d+/g) ?? text));
  expect([...marks], why).toEqual([expect.stringMatching(/^\d+$/)]);
  return Number([...marks][0]);
}

const isIndexed = async () => (await worker.text(`/_deckle/search?q=mark${version}x`)).includes("/posts/first/");

test.each(["Deploying from git", ...STEPS.map(({ name }) => name)])(
  "with %j killed the site is whole, status says so, and the next run finishes",
  async (step) => {
    const commit = repository.push(nextSite());
    await arm({ step, isKill: true });
    expect(await cronIsKilled()).toBe(true);
    const { struck } = await arm();
    const { live, jobProblems } = await status();
    expect(await served(struck)).toBe(live.commit === commit ? version : version - 1);
    expect(jobProblems).toMatchObject([{ step, kills: 1 }]);

    await worker.runScheduled();
    const after = await status();
    expect(after).toMatchObject({
      live: { commit },
      jobProblems: [],
      failures: [],
      pages: { done: after.pages.total },
    });
    expect([await served(struck), after.unfinished, await isIndexed()]).toEqual([version, undefined, true]);
  },
);

test("a step that is killed three times is put off, and holds up no other", async () => {
  repository.push(nextSite());
  await arm({ step: "Storing pages", isKill: true });
  const kills = [await cronIsKilled(), await cronIsKilled(), await cronIsKilled(), await cronIsKilled()];
  await arm();
  expect([kills, await served(""), await isIndexed()]).toEqual([[true, true, true, false], version, true]);
  expect((await worker.run("status")).stdout).toMatch(/Storing pages was cut off 3 times in a row.*put off until/s);
  repository.push(nextSite());
  await worker.runScheduled();
  expect((await status()).jobProblems).toEqual([]);
});

test("webhooks and a cron run that overlap fetch a commit's files once", async () => {
  const fetches = async (deploy: () => Promise<unknown>) => {
    repository.push(nextSite());
    host.requests.length = 0;
    await deploy();
    expect(await served("")).toBe(version);
    return host.requests.filter(({ body }) => body.includes("command=fetch")).length;
  };
  const hook = () => worker.get("/_deckle/hooks/git", { method: "POST", headers: { "x-gitlab-token": "hook" } });
  const alone = await fetches(worker.runScheduled);
  const overlapping = async () => {
    const [first, second] = await Promise.all([hook(), hook(), worker.runScheduled()]);
    expect([first.status, second.status]).toEqual([202, 202]);
  };
  expect(await fetches(overlapping)).toBe(alone);
});

test.each([
  ["fails", false],
  ["takes effect and the object is killed", true],
])("when each storage call of a publish in turn %s, the old or the new site is whole", async (_, isKill) => {
  for (let call = 0; ; call++) {
    const [before, site] = [(await status()).live.id, writeSite(nextSite())];
    await arm({ call, isKill });
    const { code } = await worker.run("publish", site);
    const { struck } = await arm();
    if (!struck) return expect([code, call > 8]).toEqual([0, true]);
    const isNew = (await status()).live.id !== before;
    expect([await served(struck), isNew || code !== 0], struck).toEqual([isNew ? version : version - 1, true]);

    await worker.publish(site);
    const { failures, unfinished } = await status();
    expect([await served(struck), failures, unfinished], struck).toEqual([version, [], undefined]);
  }
});
