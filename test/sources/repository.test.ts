import { hash } from "node:crypto";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { asText, contentsOf, openLocalSite } from "../../src/cli/local/site.ts";
import { pointerTo } from "../../src/git/lfs.ts";
import { writeSite } from "../support/folders.ts";
import { followingSite, gitHost } from "./support.ts";

async function fromFolder(folder: string, path = "/", options = {}) {
  const { edition, context } = await openLocalSite(folder, options, { show() {}, clear() {} });
  return asText(await contentsOf(context, await edition.respond(context, path)));
}

const DATED = {
  "site/hugo.toml": "enableGitInfo = true",
  "site/layouts/home.html": `{{ range site.RegularPages.ByTitle }}{{ .Lastmod.Format "2006-01-02T15-07" | safeHTML }}
{{- with .GitInfo }} {{ .Subject }}/{{ .Body }}/{{ .AuthorName }}/{{ len .Ancestors }}{{ end }};{{ end }}`,
};
const page = (title: string, text = "") => ({ [`site/content/${title}.md`]: `---\ntitle: ${title}\n---\n${text}` });

test("pages are dated by their commits, alike from git and from a folder, and a push fetches only its own", async () => {
  const host = await gitHost();
  const repository = host.create("site");
  const site = await followingSite(repository, "site");
  const dates = async () => {
    expect(await site.sync()).toBe("");
    expect(await fromFolder(join(repository.dir, "site"))).toBe(await site.text());
    return site.text();
  };
  repository.push(
    { ...DATED, ...page("a"), ...page("b") },
    { message: "First\n\nWhy", date: "2020-01-01T10:00:00+0200" },
  );
  repository.push(page("b", "x"), { message: "Second", date: "2021-01-01T10:00:00-0500" });
  expect(await dates()).toBe("2020-01-01T10+02 First/Why/test/0;2021-01-01T10-05 Second//test/1;");

  host.requests.length = 0;
  repository.push(page("a", "y"), { message: "Third", date: "2022-01-01T10:00:00+0000" });
  expect(await dates()).toMatch(/^2022-01-01T10\+00 Third\/\/test\/1;2021/);
  expect(host.requests.filter(({ body }) => body.includes("deepen"))).toHaveLength(1);

  // The page ends as it was, and only its date changes.
  repository.push(page("b", "z"), { date: "2023-01-01T10:00:00+0000" });
  repository.push(page("b", "x"), { message: "Undo", date: "2024-01-01T10:00:00+0000" });
  expect(await dates()).toMatch(/2024-01-01T10\+00 Undo\/\/test\/3;$/);

  repository.run("checkout", "-b", "side", "HEAD~3");
  repository.push(page("c"), { message: "Aside", date: "2025-01-01T10:00:00+0000" });
  repository.run("checkout", "main");
  repository.run("merge", "side", "-m", "Merge");
  repository.push();
  expect(await dates()).toMatch(/Undo.*Aside/);

  repository.run("reset", "--hard", "side");
  repository.push();
  expect(await dates()).toMatch(/First.*Second.*Aside/);
});

test(":fileModTime is the file's time in a folder, and the commit's from git", async () => {
  const repository = (await gitHost()).create("site");
  repository.push({ ...DATED, "site/hugo.toml": 'frontmatter.lastmod = [":fileModTime"]', ...page("a") });
  utimesSync(join(repository.dir, "site/content/a.md"), 0, Date.UTC(2001, 5) / 1000);
  const site = await followingSite(repository, "site");
  await site.sync();
  const committed = new Date(repository.run("log", "-1", "--format=%cI")).toISOString().slice(0, 13);
  expect([await fromFolder(join(repository.dir, "site")), await site.text()]).toEqual([
    "2001-06-01T00+00;",
    `${committed}+00;`,
  ]);
});

test.each([
  ["a theme that is the repository", 'theme = "any-name"\nthemesDir = "../.."'],
  ["a mount", '[[module.mounts]]\nsource = "../layouts"\ntarget = "layouts"'],
  ["a replacement", '[module]\nreplacements = "example.org/t -> ../.."\n[[module.imports]]\npath = "example.org/t"'],
  ["a workspace", '[module]\nworkspace = "hugo.work"\n[[module.imports]]\npath = "example.org/t"'],
])("%s may be above the site's folder", async (_, settings) => {
  const repository = (await gitHost()).create("site");
  const site = await followingSite(repository, "docs");
  const work = settings.includes("workspace") ? { "docs/hugo.work": "use .\nuse ../" } : {};
  for (const text of ["one", "two"]) {
    repository.push({
      "docs/hugo.toml": settings,
      ...work,
      "go.mod": "module example.org/t",
      "layouts/home.html": text,
      ".env": "secret",
    });
    expect([await site.sync(), await site.text(), await fromFolder(join(repository.dir, "docs"))]).toEqual([
      "",
      text,
      text,
    ]);
  }
});

test("no mount leaves the repository", async () => {
  const repository = (await gitHost()).create("site");
  repository.push({ "docs/hugo.toml": '[[module.mounts]]\nsource = "../../elsewhere"\ntarget = "static"' });
  await expect(fromFolder(join(repository.dir, "docs"))).rejects.toThrow(/hugo\.toml:2: .*outside .* repository/);
});

test("files in Git LFS are fetched and checked, and one that is not there is named", async () => {
  const host = await gitHost();
  const contents = Array.from({ length: 6 }, (_, at) => `photo ${at}`);
  const stored = new Map(contents.map((text) => [hash("sha256", text), text]));
  host.faults.intercept = async ({ url, headers }, response, body) => {
    if (url.startsWith("/lfs/")) return response.end(headers.key === "k" ? stored.get(url.slice(5)) : "");
    if (url !== "/site.git/info/lfs/objects/batch") return false;
    const answerFor = ({ oid }) =>
      stored.has(oid)
        ? { oid, actions: { download: { href: `${host.url}/lfs/${oid}`, header: { key: "k" } } } }
        : { oid, error: { code: 404 } };
    return response.end(JSON.stringify({ objects: JSON.parse(body).objects.map(answerFor) }));
  };
  const repository = host.create("site");
  const site = await followingSite(repository);
  const pointer = (text) => pointerTo(Buffer.from(text));
  repository.push({
    "layouts/home.html": "new",
    ...Object.fromEntries(contents.map((text, at) => [`static/${at}.jpg`, pointer(text)])),
  });
  expect([await site.sync(), await site.text("/0.jpg"), await site.text("/5.jpg")]).toEqual(["", "photo 0", "photo 5"]);
  repository.push({ "static/lost.jpg": pointer("lost") });
  expect(await site.sync()).toMatch(/^static\/lost\.jpg: .*LFS.*git lfs push/);
  stored.set(hash("sha256", "lost"), "fake");
  site.world.time += 61_000;
  expect(await site.sync()).toMatch(/not what its pointer names/);
});

test("HUGO_ variables set settings, and templates may read them", async () => {
  const folder = writeSite({
    "hugo.toml": "[params]\non = false\ncount = 1",
    "content/a.md": "---\ndraft: true\n---",
    "layouts/home.html":
      '{{ site.Title }} {{ if site.Params.on }}{{ add site.Params.count 1 }}{{ end }} {{ site.Params.a_b }} {{ len site.RegularPages }} {{ getenv "HUGO_TITLE" }} {{ hugo.Environment }}',
  });
  const variables = {
    HUGO_TITLE: "T",
    HUGO_PARAMS_ON: "true",
    HUGO_PARAMS_COUNT: "4",
    HUGOxPARAMSxA_B: "c",
    HUGO_BUILDDRAFTS: "true",
    HUGO_ENV: "staging",
  };
  expect(await fromFolder(folder, "/", { variables })).toBe("T 5 c 1 T staging");
});

test("an empty theme is themesDir itself", async () => {
  const repository = (await gitHost()).create("site");
  repository.push({ "layouts/home.html": "above", "docs/hugo.toml": "themesDir = '..'\ntheme = ''" });
  const site = await followingSite(repository, "docs");
  expect([await site.sync(), await site.text()]).toEqual(["", "above"]);
  expect(await fromFolder(join(repository.dir, "docs"))).toBe("above");
});
