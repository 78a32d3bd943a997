import { expect, test } from "vitest";
import { collectGarbage } from "../../src/publish/garbage.ts";
import { listSources } from "../../src/publish/sources.ts";
import { chooseTag } from "../../src/sources/module-versions.ts";
import { scratchFolder } from "../support/folders.ts";
import { liveSite } from "../support/live-site.ts";
import { followingSite, gitHost, setVariables, textAt } from "./support.ts";

const importing = (...paths: string[]) =>
  paths.map((path) => `[[module.imports]]\npath = "github.com/${path}"\n`).join("");
const requiring = (...lines: string[]) =>
  `module m\nrequire (\n${lines.map((line) => `github.com/${line} // indirect\n`).join("")})\n`;
const saying = (text: string, folder = "") => ({ [`${folder}layouts/home.html`]: text });
const siteWith = (path: string, version: string, more = {}) => ({
  "hugo.toml": importing(path),
  "go.mod": requiring(`${path} ${version}`),
  ...more,
});

test("a module comes at its version, with only what it mounts, and once", async () => {
  const host = await gitHost();
  const theme = host.create("a/theme");
  theme.push(
    { ...saying("one {{ len site.RegularPages }}"), "docs/big.txt": "unused", "content/own.md": "" },
    { tag: "v1.0.0" },
  );
  theme.push(saying("two"), { tag: "v1.1.0" });
  const files = siteWith("a/theme", "v1.0.0", { "content/a.md": "", "zzz.txt": "" });
  const site = await liveSite(files);
  expect(await textAt(site)).toBe("one 2");
  expect(host.requests.map(({ body }) => body).join()).not.toContain(theme.run("rev-parse", "HEAD:docs/big.txt"));

  host.requests.length = 0;
  setVariables({ XDG_CACHE_HOME: scratchFolder() });
  for (let edit = 0; edit < 22; edit++) await site.publish({ ...files, "content/b.md": `${edit}` });
  site.world.time += 60_000;
  await collectGarbage(site.publisher);
  site.restart();
  expect([await textAt(site), host.requests]).toEqual(["one 3", []]);
  expect((await listSources(site.publisher, "live", 0)).files).toHaveLength(5);
  await site.publish(siteWith("a/theme", "v1.1.0", { "content/a.md": "" }));
  expect(await textAt(site)).toBe("two");
});

test("the highest version that any go.mod requires is used", async () => {
  const host = await gitHost();
  const shared = host.create("a/shared");
  for (const tag of ["v1.2.0", "v1.10.0", "v1.11.0"]) shared.push(saying(tag), { tag });
  host
    .create("a/other")
    .push({ "go.mod": requiring("a/shared v1.10.0"), "hugo.toml": importing("a/shared") }, { tag: "v0.1.0" });
  const site = await liveSite({
    "hugo.toml": importing("a/shared", "a/other"),
    "go.mod": requiring("a/shared v1.2.0", "a/other v0.1.0"),
  });
  expect(await textAt(site)).toBe("v1.10.0");
});

test.for([true, false])(
  "major versions, subfolders, pseudo-versions, queries and replacements, with filtering %s",
  async (filter) => {
    const host = await gitHost({ filter });
    const kit = host.create("a/kit");
    const first = kit.push({ ...saying("root"), ...saying("sub", "sub/") }, { tag: "sub/v1.0.0" });
    const second = kit.push({ ...saying("root two"), ...saying("sub two", "sub/") });
    kit.push({ ...saying("in v3", "v3/"), "v3/go.mod": "module github.com/a/kit/v3" }, { tag: "v3.0.0" });
    kit.push(saying("root four"), { tag: "v4.0.0" });
    const replaced = {
      "go.mod": `${requiring("a/gone v1.0.0")}replace github.com/a/gone => github.com/a/kit/v3 v3.0.0`,
    };
    const site = await liveSite(siteWith("a/kit/sub", "v1.0.0"));
    for (const [files, text] of [
      [siteWith("a/kit/sub", "v1.0.0"), "sub"],
      [siteWith("a/kit/sub", `v1.0.1-0.20240101000000-${second.slice(0, 12)}`), "sub two"],
      [siteWith("a/kit", `v0.0.0-20240101000000-${first.slice(0, 12)}`), "root"],
      [siteWith("a/kit/v3", "v3.0.0"), "in v3"],
      [siteWith("a/kit/v4", "v4.0.0"), "root four"],
      [siteWith("a/gone", "v1.0.0", replaced), "in v3"],
      [{ "hugo.toml": `${importing("a/kit")}version = "main"` }, "root four"],
      [{ "hugo.toml": importing("a/kit/sub"), "go.mod": "module m" }, "sub"],
    ]) {
      await site.publish(files);
      expect(await textAt(site), JSON.stringify(files)).toBe(text);
    }
  },
);

test.each([
  ["latest", "v1.10.0"],
  ["v1.2", "v1.2.1"],
  ["<v1.10", "v1.2.1"],
  [">=v1.2.0", "v1.2.0"],
  [">v1.10.0", "v2.0.0"],
  ["v9", undefined],
])("the query %s", (query, tag) => {
  expect(chooseTag("a/b", query, ["v1.2.0", "v1.2.1", "v1.10.0", "v1.11.0-rc.1", "v2.0.0", "nightly"])).toBe(tag);
});

test("many modules come over several steps", async () => {
  const host = await gitHost();
  const names = [..."abcdefghijkl"];
  const kit = host.create("a/kit");
  const commit = kit.push(
    Object.fromEntries(
      names.flatMap((name) => [
        [`${name}/data/${name}.json`, `"${name}"`],
        [`${name}/go.mod`, `module ${name}`],
      ]),
    ),
  );
  const repository = host.create("site");
  repository.push({
    "hugo.toml": importing(...names.map((name) => `a/kit/${name}`)),
    "go.mod": requiring(...names.map((name) => `a/kit/${name} v0.0.0-20240101000000-${commit.slice(0, 12)}`)),
    ...saying("{{ range hugo.Data }}{{ . }}{{ end }}"),
  });
  const site = await followingSite(repository);
  expect([await site.sync(), await site.text()]).toEqual(["", names.join("")]);
});

test("a module that cannot be had is named and leaves the old release, and a passing failure is tried again", async () => {
  const host = await gitHost();
  host.create("a/theme").push(saying("new"), { tag: "v1.0.0" });
  const repository = host.create("site");
  const site = await followingSite(repository);
  repository.push(siteWith("a/theme", "v2.0.0"));
  expect(await site.sync()).toMatch(
    /^hugo\.toml:1: cannot download the module github\.com\/a\/theme@v2\.0\.0: .* no tag v2\.0\.0.*hugo mod get/,
  );
  repository.push(siteWith("a/theme", "v1.0.0"));
  host.faults.intercept = async ({ url }, response) => url.startsWith("/a/") && response.writeHead(503).end();
  expect([await site.sync(), await site.text()]).toEqual([expect.stringContaining("answered 503"), "old"]);
  host.faults.intercept = async () => false;
  site.world.time += 61_000;
  expect([await site.sync(), await site.text()]).toEqual(["", "new"]);
});

test("a host that is limiting requests is left alone for as long as it asks", async () => {
  const host = await gitHost();
  const repository = host.create("site");
  repository.push(saying("new"));
  const site = await followingSite(repository);
  host.faults.intercept = async (_, response) => response.writeHead(429, { "retry-after": "600" }).end();
  expect(await site.sync()).toMatch(/limiting requests.*DECKLE_GIT_TOKEN/);
  host.faults.intercept = async () => false;
  site.world.time += 300_000;
  expect([await site.sync(), host.requests.length]).toEqual([expect.stringContaining("limiting"), 1]);
  site.world.time += 301_000;
  expect([await site.sync(), await site.text()]).toEqual(["", "new"]);
});

test("hugo.Deps has the versions of downloaded and vendored modules", async () => {
  (await gitHost()).create("a/theme").push(saying("{{ range hugo.Deps }}{{ .Version }};{{ end }}"), { tag: "v1.0.0" });
  const site = await liveSite(
    siteWith("a/theme", "v1.0.0", {
      "hugo.toml": importing("a/theme", "a/kept"),
      "_vendor/modules.txt": "# github.com/a/kept v1.2.3\n",
      "_vendor/github.com/a/kept/layouts/page.html": "",
    }),
  );
  expect(await textAt(site)).toBe(";v1.0.0;v1.2.3;");
});
