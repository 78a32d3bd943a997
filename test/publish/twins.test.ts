import { expect, onTestFinished, test } from "vitest";
import { scanFolder } from "../../src/folder/scan.ts";
import { gitSourceOf } from "../../src/publish/git-source.ts";
import { syncGit } from "../../src/publish/git-sync.ts";
import { writeSite } from "../support/folders.ts";
import { startGitServer } from "../support/git.ts";
import { createWorld, served } from "./world.ts";

const twins = (path, one, other) => ({ [path]: one, [path.normalize("NFD")]: other });
const HIDDEN = twins("content/café/index.md", "---\ntitle: A\n---", "---\nprivate: true\n---");

function scan(files) {
  const warnings = [];
  const warn = (message, { file }) => warnings.push(`${file}: ${message}`);
  return { paths: scanFolder(writeSite(files), { warn }).map(({ path }) => path), warnings };
}

// The file systems of macOS cannot hold both names.
test.skipIf(process.platform === "darwin")("two encodings of a name get a warning, unless one may be hidden", () => {
  expect(scan({ ...twins("static/é.png", "1", "2"), ...twins("content/é.md", "same", "same") })).toEqual({
    paths: ["content/é.md", "static/é.png"],
    warnings: [expect.stringMatching(/^content\/é.md: .*the same/), expect.stringMatching(/^static\/é.png: .*differ,/)],
  });
  expect(scan(twins("content/é.md", "one", "other")).paths).toEqual(["content/é.md"]);
  expect(() => scan(HIDDEN)).toThrow(/content\/café\/index.md: .*one may be hidden/);
});

test.skipIf(process.platform === "darwin")("so they do from git, where removing one leaves the other", async () => {
  const server = await startGitServer({});
  onTestFinished(server.stop);
  const site = server.create("site");
  const world = createWorld();
  const sync = () => syncGit(world.publisher(), gitSourceOf({ DECKLE_GIT_URL: site.url }));
  site.push(twins("static/é.png", "1", "2"));
  expect(await sync()).toMatchObject({ errors: [], warnings: [{ position: { file: "static/é.png" } }] });
  site.run("rm", "static/é.png");
  site.push();
  await sync();
  expect(await served(world)).toEqual({ "static/é.png": "2" });
  site.push(HIDDEN);
  expect(String((await sync()).errors)).toContain("one may be hidden");
});
