import { expect, onTestFinished, test } from "vitest";
import { gitSourceOf } from "../../src/publish/git-source.ts";
import { syncGit } from "../../src/publish/git-sync.ts";
import { readStatus } from "../../src/publish/status.ts";
import { listen } from "../support/feeds.ts";
import { startGitServer } from "../support/git.ts";
import { liveSite } from "../support/live-site.ts";

const MINUTE = 60_000;
const PLAIN = (url: string) => `{{ (resources.GetRemote "${url}").Content }}`;
/** The form that Hugo's manual gives. */
const WITH_TRY = (url: string) =>
  `{{ with try (resources.GetRemote "${url}") }}{{ with .Err }}{{ errorf "%s" . }}{{ else }}{{ .Value.Content }}{{ end }}{{ end }}`;

/** A pushed commit whose home page shows a remote file. */
async function setUp(template: (url: string) => string, status: number) {
  const source = { status, asked: 0 };
  const origin = await listen((_, response) => {
    source.asked++;
    response.writeHead(source.status, { "content-type": "text/plain" }).end("stars");
  });
  const server = await startGitServer({ frozen: true });
  onTestFinished(() => server.stop());
  const repository = server.create("site");
  repository.push({
    "hugo.toml": `baseURL = "https://example.org/"\nsecurity.http.urls = ['^${origin}/']`,
    "layouts/home.html": template(`${origin}/stars`),
  });
  const site = await liveSite({ "hugo.toml": "", "layouts/home.html": "before" }, Date.now());
  /** Whether the source was asked. */
  const poll = async () => {
    const before = source.asked;
    await syncGit(site.publisher, gitSourceOf({ DECKLE_GIT_URL: repository.url }));
    site.world.time += MINUTE;
    return source.asked > before;
  };
  return { source, site, poll, server };
}

test.each([
  [429, PLAIN],
  [403, WITH_TRY],
])("a commit that met a %d is deployed once the source is well", async (status, template) => {
  const { source, site, poll } = await setUp(template, status);
  await poll();
  expect((await readStatus(site.publisher)).failures).toMatchObject([{ lasting: false, retryAt: site.world.time }]);
  source.status = 200;
  await poll();
  expect([(await site.get("/")).body, (await readStatus(site.publisher)).failures]).toEqual(["stars", []]);
});

test("the pauses double while the source goes on failing", async () => {
  const { poll } = await setUp(PLAIN, 503);
  const askedAt = [];
  for (let minute = 0; minute < 9; minute++) if (await poll()) askedAt.push(minute);
  expect(askedAt).toEqual([0, 1, 3, 7]);
});

test("a source that refuses the request itself is not asked again", async () => {
  const { poll } = await setUp(PLAIN, 401);
  expect([await poll(), await poll(), await poll()]).toEqual([true, false, false]);
});

// https://github.blog/changelog/2025-05-08-updated-rate-limits-for-unauthenticated-requests/
test("a git host that limits requests is left alone for as long as it asks, and status advises a token", async () => {
  const { site, poll, server } = await setUp(PLAIN, 200);
  server.faults.intercept = async (_, response) => response.writeHead(429, { "retry-after": "600" }).end();
  for (let minute = 0; minute < 10; minute++) await poll();
  expect(server.requests).toHaveLength(1);
  expect((await readStatus(site.publisher)).failures[0].message).toMatch(/limiting requests.*set DECKLE_GIT_TOKEN/);
  server.faults.intercept = async () => false;
  await poll();
  expect((await site.get("/")).body).toBe("stars");
});
