import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { Hono } from "hono";
import { scratchFolder, writeSite } from "./folders.ts";
import { startWorker, type TestWorker } from "./worker.ts";

/*
 * A stand-in for one Cloudflare account, made from the calls that wrangler makes and the error codes that it knows.
 * The same address also serves the Worker that was uploaded last, on workerd and with the secrets that it was given.
 */

const ACCOUNT = "0123456789abcdef0123456789abcdef";
const API_TOKEN = "an-api-token-for-tests";

const done = (result: unknown = {}) => Response.json({ success: true, errors: [], messages: [], result });
const refused = (status: number, code: number, message: string) =>
  Response.json({ success: false, errors: [{ code, message }], messages: [], result: null }, { status });

function newAccount() {
  return {
    hasR2: true,
    refusesUploads: false,
    buckets: [] as string[],
    namespaces: [] as { id: string; title: string }[],
    workers: {},
    /** Where each host name leads: to a Worker's name, or to anything else for a plain DNS record. */
    hosts: {} as Record<string, string>,
    unknownCalls: [] as string[],
  };
}

type Account = ReturnType<typeof newAccount>;

function storageApi(account: Account) {
  return new Hono()
    .use("/r2/*", async (_, next) =>
      account.hasR2 ? next() : refused(403, 10042, "Please enable R2 through the Cloudflare Dashboard."),
    )
    .get("/r2/buckets", () => done({ buckets: account.buckets.map((name) => ({ name })) }))
    .get("/r2/buckets/:name", ({ req }) =>
      account.buckets.includes(req.param("name")) ? done(req.param()) : refused(404, 10006, "No such bucket."),
    )
    .post("/r2/buckets", async ({ req }) => {
      const { name } = await req.json();
      if (account.buckets.includes(name)) return refused(409, 10004, "The bucket already exists.");
      account.buckets.push(name);
      return done({ name });
    })
    .get("/storage/kv/namespaces", () => done(account.namespaces))
    .post("/storage/kv/namespaces", async ({ req }) => {
      const { title } = await req.json();
      if (account.namespaces.some((one) => one.title === title)) return refused(400, 10014, "The title is taken.");
      account.namespaces.push({ id: `kv${account.namespaces.length}`, title });
      return done(account.namespaces.at(-1));
    });
}

async function upload(account: Account, name: string, form: FormData) {
  if (account.refusesUploads) return refused(400, 10021, "The upload was refused.");
  const before = account.workers[name];
  const { bindings, migrations, keep_bindings: kept = [] } = JSON.parse(String(form.get("metadata")));
  if (migrations && migrations.old_tag !== before?.migration) return refused(400, 10079, "Wrong migration tag.");
  const worker = {
    ...before,
    migration: migrations?.new_tag ?? before?.migration,
    secrets: kept.includes("secret_text") ? { ...before?.secrets } : {},
    bindings: [],
    modules: {},
  };
  for (const binding of bindings) {
    const inherited = binding.type === "inherit" && before?.bindings.find(({ name }) => name === binding.name);
    if (binding.type === "secret_text") worker.secrets[binding.name] = binding.text;
    else if (binding.type !== "inherit" || inherited) worker.bindings.push(inherited || binding);
    else return refused(400, 10057, `There is no ${binding.name} to inherit.`);
  }
  for (const [path, file] of form) if (/\.(js|wasm)$/.test(path)) worker.modules[path] = await file.bytes();
  account.workers[name] = worker;
  return done({ id: name, tag: name, resources: { script: {} }, startup_time_ms: 1 });
}

const keepAs = (setting: string) => async (c) => {
  c.var.worker[setting] = await c.req.json();
  return done(c.var.worker[setting]);
};

function workersApi(account: Account) {
  const { workers, hosts } = account;
  const scriptOf = (name: string) => ({ id: name, tag: name, migration_tag: workers[name].migration });
  return new Hono()
    .get("/subdomain", () => done({ subdomain: "someone" }))
    .get("/scripts", () => done(Object.keys(workers).map(scriptOf)))
    .get("/domains/records", ({ req }) =>
      done(Object.keys(hosts).flatMap((hostname) => (hosts[hostname] === req.query("service") ? { hostname } : []))),
    )
    .put("/scripts/:name", async ({ req }) => upload(account, req.param("name"), await req.formData()))
    .use("/:kind/:name/*", async (c, next) => {
      c.set("worker", workers[c.req.param("name")]);
      return c.var.worker ? next() : refused(404, 10007, "This Worker does not exist on your account.");
    })
    .post("/scripts/:name/versions", async ({ req }) => upload(account, req.param("name"), await req.formData()))
    .post("/scripts/:name/deployments", () => done({ id: "0".repeat(32) }))
    .patch("/scripts/:name/script-settings", () => done())
    .get("/services/:name", ({ req }) => done({ default_environment: { script: scriptOf(req.param("name")) } }))
    .get("/scripts/:name/settings", (c) => done({ bindings: c.var.worker.bindings }))
    .get("/scripts/:name/deployments", () => done({ deployments: [] }))
    .get("/scripts/:name/secrets", (c) => done(Object.keys(c.var.worker.secrets).map((name) => ({ name }))))
    .put("/scripts/:name/secrets", async (c) => {
      const { name, text } = await c.req.json();
      c.var.worker.secrets[name] = text;
      return done({ name });
    })
    .delete("/scripts/:name/secrets/:secret", (c) => {
      if (!(c.req.param("secret") in c.var.worker.secrets)) return refused(404, 10056, "No such binding.");
      delete c.var.worker.secrets[c.req.param("secret")];
      return done();
    })
    .get("/workers/:name", (c) => {
      const url = `https://${c.req.param("name")}.someone.workers.dev`;
      return done({ subdomain: { enabled: false, url, ...c.var.worker.subdomain } });
    })
    .post("/scripts/:name/subdomain", keepAs("subdomain"))
    .put("/scripts/:name/schedules", keepAs("schedules"))
    .put("/scripts/:name/domains/records", async ({ req }) => {
      const [name, { origins, ...may }] = [req.param("name"), await req.json()];
      for (const { hostname } of origins) {
        const owner = hosts[hostname] ?? name;
        const mayReplace = owner in workers ? may.override_existing_origin : may.override_existing_dns_record;
        if (owner !== name && !mayReplace) return refused(409, 100117, `${hostname} already has DNS records.`);
      }
      for (const host in hosts) if (may.override_scope && hosts[host] === name) delete hosts[host];
      for (const { hostname } of origins) hosts[hostname] = name;
      return done();
    });
}

const apiOf = (account: Account) =>
  new Hono()
    .basePath("/client/v4")
    .use(async ({ req }, next) =>
      req.header("authorization") === `Bearer ${API_TOKEN}` ? next() : refused(403, 10000, "Authentication error"),
    )
    .get("/user/tokens/verify", () => done({ status: "active" }))
    .get("/user", () => done({ email: "someone@example.com" }))
    .get("/accounts", () => done([{ id: ACCOUNT, name: "An account" }]))
    .get("/memberships", () => done([{ account: { id: ACCOUNT, name: "An account" } }]))
    .route(`/accounts/${ACCOUNT}`, storageApi(account))
    .route(`/accounts/${ACCOUNT}/workers`, workersApi(account))
    .notFound(({ req }) => {
      account.unknownCalls.push(`${req.method} ${req.path}`);
      return refused(404, 7003, "No route for that address.");
    });

export async function startCloudflare(served: string) {
  const account = newAccount();
  const [api, data] = [apiOf(account), scratchFolder()];
  let running: { settings: string; worker: Promise<TestWorker> } | undefined;

  /** A change of secrets restarts the Worker, and its storage lasts. */
  function worker() {
    const { modules, secrets } = account.workers[served];
    const [before, settings] = [running, JSON.stringify(secrets)];
    if (before?.settings === settings) return before.worker;
    const start = async () => {
      await (await before?.worker)?.stop();
      return startWorker({ bundle: writeSite(modules), data, limits: "free", variables: secrets });
    };
    running = { settings, worker: start() };
    return running.worker;
  }

  /** `intercept` answers in the Worker's place by returning true. `edit` changes the headers of its answers. */
  const edge = { intercept: (..._: unknown[]): unknown => false, edit: (_: object): unknown => undefined };
  const server = createServer(async (request, response) => {
    const { url, method, headers } = request;
    if (url.startsWith("/client/v4/")) {
      const body = method === "GET" ? undefined : Buffer.concat(await request.toArray());
      const answer = await api.request(url, { method, headers, body });
      return response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
    }
    if (edge.intercept(request, response)) return;
    const passed = forward((await worker()).url + url, { method, headers }, (answer) => {
      edge.edit(answer.headers);
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(passed.on("error", () => response.destroy()));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;

  return {
    url,
    account,
    edge,
    worker,
    env: {
      CLOUDFLARE_API_BASE_URL: `${url}/client/v4`,
      CLOUDFLARE_API_TOKEN: API_TOKEN,
      CLOUDFLARE_ACCOUNT_ID: ACCOUNT,
      // Anything that wrangler asks of another host ends here.
      HTTPS_PROXY: url,
      https_proxy: url,
      DECKLE_NPM_REGISTRY: url,
      DECKLE_TOKEN: undefined,
    },
    async stop() {
      server.close().closeAllConnections();
      await (await running?.worker)?.stop();
    },
  };
}
