import { createHash } from "node:crypto";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { gitSourceOf } from "../../src/publish/git-source.ts";
import { syncGit } from "../../src/publish/git-sync.ts";
import { listReleases, rollBack } from "../../src/publish/history.ts";
import { readStatus } from "../../src/publish/status.ts";
import { writeSite } from "../support/folders.ts";
import { startGitServer } from "../support/git.ts";
import { createWorld, posts, publish, served, writesIn } from "./world.ts";

async function gitServer(options = {}) {
  const server = await startGitServer(options);
  onTestFinished(server.stop);
  return server;
}

async function setUp({ variables = {}, ...options } = {}) {
  const server = await gitServer({ token: "secret", ...options });
  const site = server.create("site");
  const world = createWorld();
  const settings = { DECKLE_GIT_URL: site.url, DECKLE_GIT_TOKEN: "secret", ...variables };
  const sync = (options = {}) => {
    world.time += 1000;
    return syncGit(world.publisher(), gitSourceOf(settings), options);
  };
  const deploy = async (preview?: string) => {
    expect(await sync()).toMatchObject({ done: true, errors: [] });
    return served(world, preview);
  };
  const failure = async () => {
    await sync();
    return (await readStatus(world.publisher())).failures[0]?.message;
  };
  return { server, site, world, settings, sync, deploy, failure };
}

const noise = (seed: string, bytes: number) => createHash("shake128", { outputLength: bytes }).update(seed).digest();

describe.each([true, false])("with filtering %s", (filter) => {
  test("a one-post push fetches little, and an idle poll writes nothing", async () => {
    const { server, site, world, deploy, sync } = await setUp({ filter });
    site.push({ ...posts(600), ".env": "secret", "public/index.html": "stale" });
    expect(await deploy()).toEqual(posts(600));
    site.push({ "content/post-3.md": "edited" });
    server.requests.length = 0;
    expect(await deploy()).toEqual({ ...posts(600), "content/post-3.md": "edited" });
    expect(server.requests.reduce((sum, { sent }) => sum + sent, 0)).toBeLessThan(1500);
    world.log.length = 0;
    await sync();
    expect(writesIn(world.log)).toEqual([]);
  });

  test("renames, deletions, accents and force pushes", async () => {
    const { server, site, deploy } = await setUp({ filter });
    const first = site.push({ "a/one.md": "1", "a/two.md": "2", "cafe\u0301/日本.md": "3", empty: "" });
    expect(await deploy()).toEqual({ "a/one.md": "1", "a/two.md": "2", "café/日本.md": "3", empty: "" });
    site.run("mv", "a", "b");
    site.run("rm", "empty");
    site.push();
    server.requests.length = 0;
    expect(await deploy()).toEqual({ "b/one.md": "1", "b/two.md": "2", "café/日本.md": "3" });
    expect(server.requests.filter(({ body }) => body.includes("command=fetch"))).toHaveLength(1);
    site.run("reset", "--hard", first);
    site.run("push", "--force", "origin", "HEAD");
    expect(await deploy()).toHaveProperty("empty");
    site.push({ "a/one.md": "rewritten" });
    expect(await deploy()).toMatchObject({ "a/one.md": "rewritten" });
  });

  test("an import goes on over several invocations, with progress, large files and deltas", async () => {
    const { site, world, sync } = await setUp({ filter });
    const media = Object.fromEntries([1, 2, 3, 4].map((i) => [`static/${i}.jpg`, noise(`${i}`, 3 << 20)]));
    const common = noise("common", 3000).toString("hex");
    site.push({ ...posts(50, common), ...media, "static/talk.mp3": noise("talk", 5 << 20) });
    expect(await sync({ steps: 1 })).toMatchObject({ done: false, errors: [] });
    expect((await readStatus(world.publisher())).unfinished.share).toBeGreaterThan(0);
    let rounds = 1;
    while (!(await sync({ steps: 1 })).done) expect(++rounds).toBeLessThan(8);
    expect((await readStatus(world.publisher())).failures).toEqual([]);
    expect(Object.keys(await served(world))).toHaveLength(55);
  });
});

test("a series of pushes gives the same site as the last commit holds", async () => {
  const { site, deploy } = await setUp();
  const path = fc.array(fc.constantFrom("a", "a.b", "b", "c"), { minLength: 1, maxLength: 3 });
  const edits = fc.array(fc.tuple(path, fc.option(fc.constantFrom("1", "2", "3"), { freq: 4 })), { maxLength: 5 });
  let files = { keep: "" };
  for (const push of fc.sample(edits, { seed: 2, numRuns: 14 })) {
    for (const [names, text] of push) {
      const edited = names.join("/");
      const isApart = ([other]) => !`${other}/`.startsWith(`${edited}/`) && !edited.startsWith(`${other}/`);
      files = Object.fromEntries(Object.entries(files).filter(isApart));
      if (text) files[edited] = text;
    }
    site.run("rm", "-r", "--ignore-unmatch", ".");
    site.push(files);
    expect(await deploy()).toEqual(files);
  }
});

test("a push after a publish from the command line still gives the commit's files", async () => {
  const { site, world, deploy } = await setUp();
  site.push({ a: "1" });
  await deploy();
  await publish(world.publisher(), { a: "other", stray: "" });
  site.push({ b: "2" });
  expect(await deploy()).toEqual({ a: "1", b: "2" });
});

test("submodules come at their pinned commit, and the token stays with its host", async () => {
  const { server, site, deploy } = await setUp();
  const elsewhere = await gitServer();
  const [theme, icons] = [server.create("theme"), elsewhere.create("icons")];
  theme.pin("icons", icons.url, icons.push({ "a.svg": "icon" }));
  const pinned = theme.push({ "list.html": "pinned" });
  const later = theme.push({ "list.html": "later" });
  site.pin("themes/t", "../theme.git", pinned);
  site.push();
  expect(await deploy()).toEqual({ "themes/t/list.html": "pinned", "themes/t/icons/a.svg": "icon" });
  expect(new Set(elsewhere.requests.map(({ authorization }) => authorization))).toEqual(new Set([undefined]));

  site.push({ a: "1" });
  server.requests.length = 0;
  await deploy();
  expect(server.requests.filter(({ path }) => path.includes("theme"))).toEqual([]);
  site.pin("themes/t", "git@127.0.0.1:theme.git", later);
  site.push();
  expect(await deploy()).toMatchObject({ "themes/t/list.html": "later" });
});

test("a redirect to another origin does not take the token along", async () => {
  const { server, deploy } = await setUp();
  const elsewhere = await gitServer();
  elsewhere.create("site").push({ a: "moved" });
  server.faults.redirectTo = elsewhere.url;
  expect(await deploy()).toEqual({ a: "moved" });
  expect(new Set(elsewhere.requests.map(({ authorization }) => authorization))).toEqual(new Set([undefined]));
});

test("a site in a subfolder, with links that stay inside it", async () => {
  const { site, world, sync } = await setUp({ variables: { DECKLE_GIT_DIR: "./www/" } });
  writeSite({ "www/shared/a": "a", "www/.env": "secret", outside: "secret" }, site.dir);
  const links = { file: "shared/a", folder: "shared", chain: "folder/a", out: "../outside", env: ".env" };
  for (const [path, target] of Object.entries({ ...links, "shared/up": "..", loop: "loop" })) {
    symlinkSync(target, join(site.dir, "www", path));
  }
  site.push();
  const { warnings } = await sync();
  expect(await served(world)).toEqual({ "shared/a": "a", file: "a", "folder/a": "a", chain: "a" });
  expect(warnings.map(({ position }) => position.file).sort()).toEqual([
    "env",
    "folder/up",
    "loop",
    "out",
    "shared/up",
  ]);
});

test("another branch gets a preview, which ends with the branch", async () => {
  const { site, world, deploy } = await setUp();
  site.push({ a: "live" });
  site.run("checkout", "-b", "try/this");
  site.push({ a: "tried" });
  expect([await deploy("try/this"), await served(world)]).toEqual([{ a: "tried" }, { a: "live" }]);
  site.run("push", "origin", ":try/this");
  expect(await deploy("try/this")).toBeUndefined();
});

test("polling does not undo a rollback, and the next push does", async () => {
  const { site, world, deploy } = await setUp();
  for (const a of "12") {
    site.push({ a });
    await deploy();
  }
  await rollBack(world.publisher());
  expect(await deploy()).toEqual({ a: "1" });
  const commit = site.push({ a: "3" });
  expect(await deploy()).toEqual({ a: "3" });
  expect((await readStatus(world.publisher())).live.commit).toBe(commit);
});

test("a slow deploy of an older commit does not replace a newer one", async () => {
  const { site, world, settings, deploy } = await setUp();
  site.push({ a: "older" });
  let overtake = async () => {
    overtake = async () => {};
    site.push({ a: "newer" });
    await deploy();
  };
  const slow = world.publisher(async (name, operation) => {
    if (name.startsWith("put releases/")) await overtake();
    return operation();
  });
  expect(await syncGit(slow, gitSourceOf(settings))).toMatchObject({ done: true, errors: [] });
  expect(await served(world)).toEqual({ a: "newer" });
  expect(await listReleases(world.publisher())).toHaveLength(1);
});

const LFS = `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 12\n`;

test.each([
  ["a broken commit", ({ site }) => site.push({ broken: "" }), /^broken:3: mend it/],
  ["an LFS pointer", ({ site }) => site.push({ "a.jpg": LFS }), /^a\.jpg: .*LFS.*answered/],
  ["a file that is too large", ({ site }) => site.push({ "a.wav": Buffer.alloc(96 << 20) }), /^a\.wav: .*95 MiB/],
  ["a truncated pack", ({ server }) => Object.assign(server.faults, { truncatePacks: true }), /truncated/],
  ["an unreachable remote", ({ server }) => server.stop(), /unreachable. Check its address/],
  ["a wrong token", ({ settings }) => Object.assign(settings, { DECKLE_GIT_TOKEN: "x" }), /401.*DECKLE_GIT_TOKEN/],
  ["a wrong branch", ({ settings }) => Object.assign(settings, { DECKLE_GIT_BRANCH: "x" }), /DECKLE_GIT_BRANCH/],
  ["a wrong folder", ({ settings }) => Object.assign(settings, { DECKLE_GIT_DIR: "x" }), /DECKLE_GIT_DIR/],
  ["a local submodule", ({ site }) => [site.pin("t", "/t", "1".repeat(40)), site.push()], /^t: .*\.gitmodules/],
  ["an unpushed pin", ({ site }) => [site.pin("t", site.url, "1".repeat(40)), site.push()], /push its pinned commit/],
])("%s leaves the old release live, is named by status, and is recorded once", async (_, spoil, message) => {
  const scene = await setUp();
  scene.site.push({ a: "1" });
  await scene.deploy();
  scene.site.push({ a: "2" });
  spoil(scene);
  expect(await scene.failure()).toMatch(message);
  expect(await served(scene.world)).toEqual({ a: "1" });
  scene.world.log.length = 0;
  await scene.sync();
  expect(writesIn(scene.world.log)).toEqual([]);
});

test("a failure goes from status once the branch deploys", async () => {
  const { server, site, failure } = await setUp();
  site.push({ a: "1" });
  server.faults.truncatePacks = true;
  expect(await failure()).toBeDefined();
  server.faults.truncatePacks = false;
  expect(await failure()).toBeUndefined();
});
