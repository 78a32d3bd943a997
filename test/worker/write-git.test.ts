import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { blog, post } from "../support/blog.ts";
import { writeSite } from "../support/folders.ts";
import { git, startGitServer } from "../support/git.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";
import { appOf, multipart, picture } from "../write/site.ts";

let server: Awaited<ReturnType<typeof startGitServer>>;
let site: ReturnType<typeof server.create>;
let worker: TestWorker;
let app: ReturnType<typeof appOf>;
let bare: string;
/** How the host treats a request without a token, and one to push. */
const host = { isPublic: false, beforePush: undefined };

const inGit = (...args: string[]) => git(bare, args).toString();
const pathOf = (url: string) => new URL(url).pathname;
const refusal = async (answer) => [(await answer).status, (await (await answer).json()).error_description];
const liveId = async () => JSON.parse((await worker.run("status", "--json")).stdout).live.id;

/** Commits on top of whatever the Worker has pushed. */
function pushFromLaptop(files) {
  site.run("pull", "--ff-only", "origin", "main");
  writeSite(files, site.dir);
  site.run("add", "-A");
  site.run("commit", "-m", "From the laptop");
  site.run("push", "origin", "HEAD");
}

function oncePushing(work) {
  host.beforePush = (...given) => {
    host.beforePush = undefined;
    return work(...given);
  };
}

beforeAll(async () => {
  server = await startGitServer();
  site = server.create("site");
  bare = join(server.root, "site.git");
  // git sorts "a.md" before the folder "a", and that before "a0.md".
  const files = blog({ "content/posts/a.md": post("A"), "content/posts/a0.md": post("A0") });
  site.push({
    "README.md": "Outside the site",
    ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`blog/${path}`, text])),
  });
  inGit("config", "core.logAllRefUpdates", "true");
  server.faults.intercept = async (request, response, body) => {
    if (!request.headers.authorization && !host.isPublic) return response.writeHead(401).end();
    return request.url.endsWith("/git-receive-pack") && host.beforePush?.(response, body);
  };
  worker = await startWorker({
    variables: { DECKLE_GIT_URL: site.url, DECKLE_GIT_TOKEN: "token", DECKLE_GIT_DIR: "blog" },
  });
  await worker.runScheduled();
  app = appOf(worker.get, (await worker.run("token", "Phone")).stdout.trim());
});

afterEach(() => Object.assign(host, { isPublic: false, beforePush: undefined }));

afterAll(async () => {
  await worker?.stop();
  server.stop();
});

test("a note with a photo is in git and live when the answer comes, and so are its edit, deletion and return", async () => {
  const photo = await picture().gif().toBuffer();
  const url = pathOf(await app.create(multipart(["content", "Teal"], ["mp-slug", "a-b"], ["photo", photo])));
  const [, src] = /<p>Teal<\/p>\s*<p><img src="([^"]+)"/.exec(await worker.text(url));
  expect(Buffer.from(await (await worker.get(src)).arrayBuffer())).toEqual(photo);
  expect(git(bare, ["show", `main:blog/content${src}`])).toEqual(photo);
  expect((await app.update(url, { replace: { content: ["Green"] } })).status).toBe(204);
  expect(await worker.text(url)).toContain("<p>Green</p>");
  const tree = inGit("rev-parse", "main^{tree}");
  await app.send({ action: "delete", url });
  expect([(await worker.get(url)).status, inGit("diff", "main~3", "main")]).toEqual([404, ""]);
  await app.send({ action: "undelete", url });
  expect([(await worker.get(src)).status, inGit("rev-parse", "main^{tree}")]).toEqual([200, tree]);
  const live = await liveId();
  await worker.runScheduled();
  expect(await liveId()).toBe(live);
});

test("twenty posts that race with pushes and polls lose nothing", async () => {
  const numbers = Array.from({ length: 20 }, (_, number) => number);
  let [tries, pushes] = [0, 0];
  host.beforePush = () => {
    if (tries++ % 4 === 0) pushFromLaptop({ [`blog/content/posts/laptop-${++pushes}.md`]: post(`Laptop ${pushes}`) });
  };
  const [urls] = await Promise.all([
    Promise.all(numbers.map((number) => app.create(`content=Race+${number}.`))),
    worker.runScheduled(),
  ]);
  for (const number of numbers) expect(await worker.text(pathOf(urls[number]))).toContain(`<p>Race ${number}.</p>`);
  expect(inGit("grep", "-h", "^Race", "main").trim().split("\n").sort()).toEqual(
    numbers.map((n) => `Race ${n}.`).sort(),
  );
  expect(pushes).toBe(7);
  expect((await worker.text("/posts/")).match(/<h2>Laptop/g)).toHaveLength(pushes);
});

test("a new post gives way to a pushed file of its name, and an edit of a pushed file is refused until that is live", async () => {
  oncePushing(() => pushFromLaptop({ "blog/content/posts/twin.md": post("Theirs") }));
  expect(pathOf(await app.post({ name: ["Twin"] }))).toBe("/posts/twin-2/");
  oncePushing(() => pushFromLaptop({ "blog/content/posts/twin.md": post("Theirs again") }));
  const edit = () => app.update("/posts/twin/", { replace: { content: ["My words"] } });
  const response = await edit();
  expect([response.status, await response.json()]).toMatchObject([
    409,
    {
      error_description: expect.stringContaining("content/posts/twin.md has been changed elsewhere"),
      text: "My words",
    },
  ]);
  expect(inGit("show", "main:blog/content/posts/twin.md")).toBe(post("Theirs again"));
  await expect.poll(() => worker.text("/posts/twin/"), { timeout: 30_000 }).toContain("Theirs again");
  expect((await edit()).status).toBe(204);
  expect(await worker.text("/posts/twin/")).toContain("<h1>Theirs again</h1><p>My words</p>");
});

test("a protected branch, a token that only reads, and a broken head get clear answers, and change nothing", async () => {
  const before = [inGit("rev-parse", "main"), await liveId()];
  const hook = join(bare, "hooks/pre-receive");
  writeFileSync(hook, "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  expect(await refusal(app.send("content=a"))).toEqual([
    403,
    expect.stringMatching(/hook declined. If the branch is protected/),
  ]);
  rmSync(hook);
  host.beforePush = (response) => response.writeHead(403).end();
  expect(await refusal(app.send("content=a"))).toEqual([403, expect.stringContaining("a token that may write")]);
  expect([inGit("rev-parse", "main"), await liveId()]).toEqual(before);

  host.beforePush = undefined;
  pushFromLaptop({ "blog/content/posts/a.md": "---\ntitle: [\n---\n" });
  expect(await refusal(app.send("content=a"))).toEqual([400, expect.stringContaining("content/posts/a.md:")]);
  expect(inGit("log", "-1", "--format=%s")).toBe("From the laptop\n");
  pushFromLaptop({ "blog/content/posts/a.md": post("A") });
});

test("a push whose answer is lost is not taken for a failure", async () => {
  oncePushing((response, body) => {
    git(bare, ["receive-pack", "--stateless-rpc", "."], body);
    return response.destroy();
  });
  expect(await worker.text(pathOf(await app.create("content=Only+once")))).toContain("Only once");
  expect(inGit("grep", "-l", "Only once", "main").trim().split("\n")).toHaveLength(1);
});

test("a private post is refused while anyone can read the repository", async () => {
  host.isPublic = true;
  const head = inGit("rev-parse", "main");
  const refused = [403, expect.stringContaining("anyone can read the repository")];
  expect(await refusal(app.send("content=Secret&visibility=private"))).toEqual(refused);
  expect(await refusal(app.update("/posts/first/", { replace: { visibility: ["private"] } }))).toEqual(refused);
  expect(inGit("rev-parse", "main")).toBe(head);
  host.isPublic = false;
  expect((await worker.get(pathOf(await app.create("content=Secret&visibility=private")))).status).toBe(404);
});

test("the repository is sound, and its branch only ever moved forward", () => {
  expect(inGit("fsck", "--strict", "--no-dangling")).toBe("");
  const moves = readFileSync(join(bare, "logs/refs/heads/main"), "utf8").trim().split("\n");
  const parents = new Set(inGit("log", "--format=%P %H").split("\n"));
  expect(moves.length).toBeGreaterThan(0);
  expect(moves.filter((move) => !parents.has(move.slice(0, 81)))).toEqual([]);
});

test('"deckle token" lists and revokes', async () => {
  expect((await worker.run("token", "--list")).stdout).toMatch(/create,update,delete,media +Phone/);
  expect((await worker.run("token", "Other", "--scopes", "admin")).stderr).toContain("each scope must be one of");
  expect((await worker.run("token", "--revoke", "Phone")).code).toBe(0);
  expect((await app.send("content=a")).status).toBe(401);
});
