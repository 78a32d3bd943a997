import { createHash, createHmac } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startGitServer } from "../support/git.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const KEY = Buffer.from("a key that is for tests only");
const SECRET = `whsec_${KEY.toString("base64")}`;
const BODY = JSON.stringify({ ref: "refs/heads/main" });
const hex = (secret: string) => createHmac("sha256", secret).update(BODY).digest("hex");
const standard = (secret: string) =>
  createHmac("sha256", Buffer.from(secret.slice(6), "base64"))
    .update(`1.2.${BODY}`)
    .digest("base64");

const HOSTS: Record<string, (secret: string) => Record<string, string>> = {
  GitHub: (secret) => ({ "x-hub-signature-256": `sha256=${hex(secret)}` }),
  Gitea: (secret) => ({ "x-gitea-signature": hex(secret) }),
  Forgejo: (secret) => ({ "x-forgejo-signature": hex(secret) }),
  GitLab: (secret) => ({ "x-gitlab-token": secret }),
  "GitLab's signing token": (secret) => ({
    "webhook-id": "1",
    "webhook-timestamp": "2",
    "webhook-signature": `v1,${standard(secret)}`,
  }),
};

let server: Awaited<ReturnType<typeof startGitServer>>;
let site: ReturnType<typeof server.create>;
let worker: TestWorker;

const post = (title: string, more = "") => `---\ntitle: ${title}\n${more}---\n`;
const hook = (headers: Record<string, string>) =>
  worker.get("/_deckle/hooks/git", { method: "POST", headers, body: BODY });
const status = async () => JSON.parse((await worker.run("status", "--json")).stdout);
const expectServed = (path: string, text: string) =>
  expect.poll(() => worker.text(path), { timeout: 30_000, interval: 100 }).toBe(text);

beforeAll(async () => {
  server = await startGitServer({ token: "git-token" });
  site = server.create("site");
  const theme = server.create("theme");
  const pinned = theme.push({ "layouts/page.html": "pinned {{ .Title }}", "layouts/list.html": "list" });
  theme.push({ "layouts/page.html": "unpinned" });
  site.pin("themes/plain", "../theme.git", pinned);
  site.push({ "hugo.toml": 'baseURL = "https://example.com/"\ntheme = "plain"', "content/a.md": post("first") });
  const variables = { DECKLE_GIT_URL: site.url, DECKLE_GIT_TOKEN: "git-token", DECKLE_WEBHOOK_SECRET: SECRET };
  worker = await startWorker({ variables });
});

afterAll(async () => {
  await worker?.stop();
  server.stop();
});

test("a wrong or missing signature is 401 and does nothing", async () => {
  for (const headers of [{}, ...Object.values(HOSTS).map((sign) => sign("whsec_d3Jvbmc="))]) {
    expect((await hook(headers)).status).toBe(401);
  }
  expect((await status()).live).toBeUndefined();
  expect(server.requests).toEqual([]);
});

test("the scheduled job deploys without a webhook", async () => {
  await worker.runScheduled();
  expect(await worker.text("/a/")).toBe("pinned first");
});

test.each(Object.keys(HOSTS))("a push signed as by %s is served", async (host) => {
  const title = host.replace(/\W/g, "");
  site.push({ "content/a.md": post(title) });
  expect((await hook(HOSTS[host](SECRET))).status).toBe(202);
  await expectServed("/a/", `pinned ${title}`);
});

test("a large file streams from git to R2", async () => {
  const audio = createHash("shake128", { outputLength: 5 << 20 }).digest();
  site.push({ "static/talk.mp3": audio });
  await worker.finishJobs();
  expect(audio.equals(await (await worker.get("/talk.mp3")).bytes())).toBe(true);
});

test("a burst of webhooks ends at the head, and a broken commit leaves it live", async () => {
  let commit = "";
  for (const title of ["one", "two", "three"]) {
    commit = site.push({ "content/a.md": post(title) });
    await Promise.all([hook(HOSTS.GitHub(SECRET)), hook(HOSTS.Gitea(SECRET))]);
  }
  await expectServed("/a/", "pinned three");
  site.push({ "layouts/page.html": "\n{{ if }}" });
  await worker.finishJobs();
  expect(await status()).toMatchObject({
    live: { commit },
    failures: [{ position: { file: "layouts/page.html", line: 2 } }],
  });
  expect(await worker.text("/a/")).toBe("pinned three");
  site.run("rm", "layouts/page.html");
  site.push();
});

test("a push to another branch is previewed with its drafts", async () => {
  site.run("checkout", "-b", "next");
  site.push({ "content/b.md": post("unfinished", "draft: true\n") });
  await worker.finishJobs();
  const { previews, failures } = await status();
  expect(failures).toEqual([]);
  expect(await worker.text(`${previews[0].path}b/`)).toBe("pinned unfinished");
  expect((await worker.get("/b/")).status).toBe(404);
});
