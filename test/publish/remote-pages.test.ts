import { afterAll, beforeEach, expect, test } from "vitest";
import { gitSourceOf } from "../../src/publish/git-source.ts";
import { syncGit } from "../../src/publish/git-sync.ts";
import { KEPT_RELEASES, listReleases, rollBack } from "../../src/publish/history.ts";
import { followRemotes } from "../../src/publish/remote-pages.ts";
import { readStatus } from "../../src/publish/status.ts";
import { startDataSource } from "../support/data-source.ts";
import { startGitServer } from "../support/git.ts";
import { liveSite } from "../support/live-site.ts";
import { upload, writesIn } from "./world.ts";

const HOUR = 3_600_000;
const source = await startDataSource();
afterAll(() => source.stop());

const files = (mark: string) => ({
  ...source.files,
  "hugo.toml": 'baseURL = "https://example.org/"',
  "layouts/home.html": `${mark}:{{ range site.RegularPages }} {{ .Permalink }}{{ end }}`,
});
const listing = (mark: string, ...books: string[]) =>
  `${mark}:${books.map((book) => ` https://example.org/books/${book}/`).join("")}`;

let site: Awaited<ReturnType<typeof liveSite>>;
const home = async () => (await site.get("/")).body;

/** Runs the job once the source has come to answer this. */
function later(body: string, { status = 200, hours = 1, publisher = site.publisher } = {}) {
  Object.assign(source.answer, { status, body });
  site.world.time += hours * HOUR;
  site.world.log.length = 0;
  return followRemotes(publisher);
}

beforeEach(async () => {
  Object.assign(source.answer, { status: 200, body: '["one"]' });
  site = await liveSite(files("a"), Date.now());
});

test("pages follow their source, and no release is made while it stays the same", async () => {
  const before = await listReleases(site.publisher);
  await later('["one"]');
  expect(await listReleases(site.publisher)).toEqual(before);
  await later('["two", "zed"]');
  expect(await home()).toBe(listing("a", "two", "zed"));
  expect(await later('["two", "zed"]', { hours: 0 })).toEqual({ done: true, failures: [] });
  expect(writesIn(site.world.log)).toEqual([]);
});

test("a source that stays the same for months is still followed", async () => {
  for (let month = 0; month < 3; month++) await later('["one"]', { hours: 31 * 24 });
  await later('["two"]');
  expect(await home()).toBe(listing("a", "two"));
});

test("a remote file that only a layout reads makes no release", async () => {
  const { "content/books/_content.gotmpl": _, ...rest } = files("a");
  const layout = `{{ (resources.GetRemote "${source.url}/b.json").Content }}`;
  await site.publish({ ...rest, "content/a.md": "A page", "layouts/home.html": layout });
  const before = await listReleases(site.publisher);
  await later("new");
  expect([await home(), await listReleases(site.publisher)]).toEqual(["new", before]);
});

test("a source that fails, or that breaks the adapter, leaves the last good pages", async () => {
  expect((await later("", { status: 503 })).failures).toEqual([expect.stringContaining("503")]);
  await later("[not json");
  expect(await home()).toBe(listing("a", "one"));
  const { failures, unfinished } = await readStatus(site.publisher);
  expect(failures).toMatchObject([{ isRefresh: true, message: expect.stringContaining("invalid JSON") }]);
  expect(unfinished).toBeUndefined();
  await later("[not json", { hours: 0 });
  expect(writesIn(site.world.log)).toEqual([]);
  await later('["two"]', { hours: 0.3 });
  expect([await home(), (await readStatus(site.publisher)).failures]).toEqual([listing("a", "two"), []]);
});

test("a rollback stays one, gets the new data, and loses no kept release", async () => {
  await site.publish(files("b"));
  await later('["two"]');
  await rollBack(site.publisher);
  await later('["two"]', { hours: 0 });
  expect(await home()).toBe(listing("a", "two"));
  const [newest] = await listReleases(site.publisher);
  for (let change = 0; change <= KEPT_RELEASES; change++) await later(`["v${change}"]`);
  expect(await home()).toBe(listing("a", `v${KEPT_RELEASES}`));
  expect(await listReleases(site.publisher)).toMatchObject([{ id: newest.id, live: false }, { live: true }]);
  expect((await readStatus(site.publisher)).rolledBack).toBe(true);
});

test("it waits for a publish that is under way", async () => {
  site.world.time += HOUR;
  const finish = await upload(site.publisher, files("b"));
  await later('["two"]', { hours: 0 });
  expect(await home()).toBe(listing("a", "one"));
  await finish();
  expect(await home()).toBe(listing("b", "two"));
});

test.each(["put drafts/", "put releases/"])("a publish that goes live at its %s wins", async (moment) => {
  let overtaking: Promise<unknown> | undefined;
  const racing = site.world.publisher(async (name, operation) => {
    if (name.startsWith(moment)) overtaking ??= site.publish(files("b"));
    await overtaking;
    return operation();
  });
  await later('["two"]', { publisher: { ...racing, engine: site.publisher.engine } });
  expect(await home()).toBe(listing("b", "two"));
  expect(await listReleases(site.publisher)).toHaveLength(2);
});

test("a deploy from git keeps its commit and its base URL, and is not made again", async ({ onTestFinished }) => {
  const server = await startGitServer();
  onTestFinished(() => server.stop());
  const repository = server.create("site");
  const commit = repository.push(files("git"));
  const git = gitSourceOf({ DECKLE_GIT_URL: repository.url, DECKLE_BASE_URL: "https://example.net/" });
  await syncGit(site.publisher, git);
  await later('["two"]');
  expect(await home()).toBe("git: https://example.net/books/two/");
  expect((await readStatus(site.publisher)).live.commit).toBe(commit);
  expect(await syncGit(site.publisher, git)).toMatchObject({ wentLive: false, errors: [] });
});
