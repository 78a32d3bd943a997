import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { blog, post } from "../support/blog.ts";
import { deckle } from "../support/cli.ts";
import { startCloudflare } from "../support/cloudflare.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";
import { startGitServer } from "../support/git.ts";

// The real wrangler runs here, which is slow, so the tests follow one account from its first day, in order.

const config = scratchFolder();
let [cloudflare, host, repository, folder] = [];

beforeAll(async () => {
  [cloudflare, host] = await Promise.all([startCloudflare("my-blog"), startGitServer()]);
  repository = host.create("site");
  folder = writeSite(blog({ "layouts/home.html": "{{ .Permalink }}" }), join(repository.dir, "My Blog"));
  repository.push();
  repository.run("remote", "set-url", "origin", repository.url);
  repository.run("remote", "set-url", "--push", "origin", join(host.root, "site.git"));
});
afterEach(() => expect(cloudflare.account.unknownCalls).toEqual([]));
afterAll(() => Promise.all([cloudflare.stop(), host.stop()]));

const run = (args: string[], env = {}, cwd = folder) =>
  deckle(args, { cwd, env: { ...cloudflare.env, XDG_CONFIG_HOME: config, ...env } });
const setup = (...flags: string[]) => run(["setup", "--url", cloudflare.url, ...flags]);
const text = async (path: string) => (await fetch(cloudflare.url + path)).text();

async function succeeds(command: ReturnType<typeof run>) {
  const result = await command;
  expect(result.code, result.stdout.slice(-1500) + result.stderr).toBe(0);
  return result;
}

test("with R2 off, setup says where to turn it on and makes nothing", async () => {
  const { account } = cloudflare;
  account.hasR2 = false;
  const { code, stderr } = await run(["setup"], { CLOUDFLARE_ACCOUNT_ID: undefined });
  account.hasR2 = true;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/R2 is not turned on.*dash\.cloudflare\.com\/0123/)]);
  expect([account.namespaces, account.workers]).toEqual([[], {}]);
});

test("after a failed upload, setup takes up the storage that was made, deploys, publishes and examines", async () => {
  const { account } = cloudflare;
  account.refusesUploads = true;
  expect((await setup()).stderr).toContain("It is safe to run this again");
  expect(account.namespaces).toHaveLength(1);
  account.refusesUploads = false;

  const { stdout, stderr } = await succeeds(setup());
  const { bindings, secrets, schedules, migration } = account.workers["my-blog"];
  expect([account.buckets, account.namespaces.length]).toEqual([["my-blog-bucket"], 1]);
  expect(bindings).toContainEqual(expect.objectContaining({ name: "KV", namespace_id: account.namespaces[0].id }));
  expect([schedules, migration]).toEqual([[{ cron: "* * * * *" }], "v1"]);
  expect(secrets).toMatchObject({
    DECKLE_PLAN: "free",
    DECKLE_GIT_URL: repository.url,
    DECKLE_GIT_BRANCH: "main",
    DECKLE_GIT_DIR: "My Blog",
  });
  expect(stderr).toContain(`baseURL is https://example.org/, but it is served at ${cloudflare.url}/`);
  expect(await text("/")).toBe(`${cloudflare.url}/`);
  for (const line of [`${cloudflare.url}/_deckle/hooks/git`, secrets.DECKLE_WEBHOOK_SECRET, "ok      CPU limit"])
    expect(stdout).toContain(line);
  expect(stdout + stderr).not.toContain(secrets.DECKLE_TOKEN);

  const [kept] = readdirSync(join(config, "deckle/sites")).map((name) => join(config, "deckle/sites", name));
  expect([readFileSync(kept, "utf8").includes(secrets.DECKLE_TOKEN), statSync(kept).mode & 0o77]).toEqual([true, 0]);
  expect(repository.run("status", "--porcelain")).toBe("");
}, 120_000);

test("a push then goes live, and commands in the folder need no flags", async () => {
  const commit = repository.push({ "My Blog/content/posts/pushed.md": post("Pushed") });
  await (await cloudflare.worker()).runScheduled();
  expect([await text("/posts/pushed/"), await text("/")]).toEqual([
    expect.stringContaining("<h1>Pushed"),
    `${cloudflare.url}/`,
  ]);
  expect((await succeeds(run(["status"], {}, join(folder, "content")))).stdout).toContain(commit.slice(0, 7));
  writeSite({ "layouts/home.html": "At {{ .Permalink }}" }, folder);
  await succeeds(run(["publish"]));
  expect(await text("/")).toBe(`At ${cloudflare.url}/`);
});

test("doctor names each fault with its remedy, and leaves nothing stored", async () => {
  const { edge } = cloudflare;
  const plain = { ...edge };
  edge.edit = (headers) => delete headers.etag;
  edge.intercept = ({ url }, response) => url.endsWith("/cpu") && response.writeHead(503).end("error code: 1102");
  host.faults.intercept = async (_, response) => response.writeHead(429).end();
  const { code, stdout, stderr } = await run(["doctor"]);
  Object.assign(edge, plain);
  host.faults.intercept = async () => false;

  expect([code, stderr]).toEqual([1, expect.stringContaining("3 checks failed")]);
  expect(stdout.trim().split("\n")).toEqual(
    [
      /^ok +Storage/,
      /^ok +KV/,
      /^ok +Edge cache/,
      /^ok +Images/,
      /^ok +Cron: it last fired/,
      /^FAILED +Git: .*DECKLE_GIT_TOKEN/,
      /^FAILED +Delivery: .*Turn off Email Obfuscation/,
      /^FAILED +CPU limit: .*--plan free/,
    ].map((line) => expect.stringMatching(line)),
  );
  const { miniflare } = await cloudflare.worker();
  const { objects } = await (await miniflare.getR2Bucket("BUCKET")).list({ prefix: "doctor" });
  const { keys } = await (await miniflare.getKVNamespace("KV")).list({ prefix: "doctor" });
  expect([objects, keys]).toEqual([[], []]);
});

test("a domain that leads elsewhere is taken only on request, and only once the site is published", async () => {
  const { account, edge } = cloudflare;
  const { DECKLE_TOKEN, DECKLE_WEBHOOK_SECRET } = account.workers["my-blog"].secrets;
  account.hosts["example.org"] = "the old site";
  const { code, stderr } = await setup("--domain", "example.org");
  expect([code, stderr]).toEqual([1, expect.stringContaining("give --replace-dns")]);
  expect([account.hosts, await text("/")]).toEqual([{ "example.org": "the old site" }, `At ${cloudflare.url}/`]);

  const whilePublishing = new Set();
  edge.intercept = ({ url }) => void (url.includes("/publishes") && whilePublishing.add(account.hosts["example.org"]));
  const again = await succeeds(setup("--domain", "example.org", "--replace-dns"));
  expect([[...whilePublishing], account.hosts]).toEqual([["the old site"], { "example.org": "my-blog" }]);
  expect(again.stderr).toContain("changes that are not pushed");
  expect(await text("/")).toBe("At https://example.org/");
  const { secrets, subdomain } = account.workers["my-blog"];
  expect([secrets.DECKLE_BASE_URL, subdomain.enabled]).toEqual([undefined, true]);
  expect(secrets).toMatchObject({ DECKLE_TOKEN, DECKLE_WEBHOOK_SECRET });
}, 120_000);

test("deploy upgrades a Worker of the last release, which keeps its storage, secrets, plan and domains", async () => {
  const { account } = cloudflare;
  const storage = [
    { name: "KV", type: "kv_namespace", namespace_id: "made-by-hand" },
    { name: "BUCKET", type: "r2_bucket", bucket_name: "made-by-hand" },
  ];
  account.workers.old = { bindings: storage, secrets: { DECKLE_TOKEN: "old", DECKLE_GIT_URL: repository.url } };
  account.hosts["old.example.com"] = "old";
  const flags = ["--name", "old", "--domain", "www.example.com", "--unset", "DECKLE_GIT_URL"];
  const { stdout } = await succeeds(run(["deploy", ...flags], {}, scratchFolder()));
  const { bindings, secrets, migration, subdomain } = account.workers.old;
  expect(bindings).toEqual(expect.arrayContaining([...storage, expect.objectContaining({ name: "COORDINATOR" })]));
  expect([secrets.DECKLE_TOKEN, secrets.DECKLE_GIT_URL, secrets.DECKLE_PLAN]).toEqual(["old", undefined, undefined]);
  expect([migration, subdomain.enabled]).toEqual(["v1", true]);
  expect(account.hosts).toMatchObject({ "old.example.com": "old", "www.example.com": "old" });
  expect(stdout).toContain("--url https://old.someone.workers.dev");
});

test("setup does not take over another site's Worker", async () => {
  const { code, stderr } = await run(["setup", "--name", "old"], {}, writeSite(blog()));
  expect([code, stderr]).toEqual([1, expect.stringContaining("has a Worker named old already")]);
});
