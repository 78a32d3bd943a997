import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { blog, post } from "../support/blog.ts";
import { deckle } from "../support/cli.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";

const read = (...parts: string[]) => readFileSync(join(...parts), "utf8");

test("every command has help with an example, and is in the manual with each of its flags", async () => {
  const manual = read(import.meta.dirname, "../../docs/commands.md");
  const names = [...(await deckle(["--help"])).stdout.matchAll(/^ {2}(\w+) /gm)].map((match) => match[1]);
  expect(names).toContain("publish");
  for (const name of names) {
    const { code, stdout } = await deckle([name, "--help"]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(new RegExp(`Example:\\n.*deckle ${name}`))]);
    expect(manual).toContain(`deckle ${name}`);
    for (const [, flag] of stdout.matchAll(/^ {2}(--[\w-]+)/gm)) expect(manual).toContain(flag);
  }
});

test.each([
  [["pubilsh"], 'Did you mean "publish"?'],
  [["build", "--hugo-onyl"], 'Did you mean "--hugo-only"?'],
  [["build", "--out"], "--out needs a value"],
  [["build", "a", "b"], 'does not expect "b"'],
  [["build", "no-such-folder"], "there is no folder no-such-folder"],
  [["serve", "--port", "eighty"], "not a port"],
  [["status"], "--url"],
  [["share", "/a/", "--url", "http://127.0.0.1", "--expires", "soon"], "not a length of time"],
])("deckle %s says what is wrong", async (args, advice) => {
  const { code, stderr } = await deckle(args);
  expect([code, stderr]).toEqual([1, expect.stringContaining(advice)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe("build", () => {
  test("writes pages, aliases and static files", async () => {
    const out = scratchFolder();
    const { stdout } = await deckle(["build", writeSite(blog({ "static/a/b.txt": "b" })), "--out", out, "--hugo-only"]);
    expect(stdout).toMatch(/^Wrote \d+ files/);
    expect(read(out, "posts/first/index.html")).toContain("<h1>First</h1>");
    expect(read(out, "old/index.html")).toContain("url=https://example.org/posts/first/");
    expect(read(out, "404.html")).toContain("Nothing here");
    expect(read(out, "a/b.txt")).toBe("b");
    expect(existsSync(join(out, "feed.json"))).toBe(false);
  });

  test("names the file of a page that has become private, and --clean deletes it", async () => {
    const [site, out] = [writeSite(blog()), writeSite({ ".git/HEAD": "" })];
    await deckle(["build", site, "--out", out]);
    writeSite({ "content/posts/second.md": post("Second", "private: true") }, site);
    const { stderr } = await deckle(["build", site, "--out", out]);
    expect(stderr).toMatch(/--clean.*\n {2}posts\/second\/index.html \(content\/posts\/second.md is hidden: private\)/);
    expect(existsSync(join(out, "posts/second/index.html"))).toBe(true);

    await deckle(["build", site, "--out", out, "--clean"]);
    const paths = ["posts/second", "posts/first/index.html", ".git/HEAD"];
    expect(paths.map((path) => existsSync(join(out, path)))).toEqual([false, true, true]);
    expect((await deckle(["build", site, "--out", site, "--clean"])).stderr).toContain("would delete a site's sources");
  });

  test("shows an escape character in a file's name or in an error as text", async () => {
    const cwd = writeSite(blog({ "layouts/page.html": '{{ errorf "b\\x1b[2J" }}' }));
    writeSite({ "content/c\x1b[2J.md": post("C", "privat: true") }, cwd);
    const failed = await deckle(["build"], { cwd });
    writeSite({ "layouts/page.html": "{{ .Title }}" }, cwd);
    const warned = await deckle(["build"], { cwd });
    expect(failed.stderr).toContain("b\\u001b[2J");
    expect(warned.stderr).toContain("content/c\\u001b[2J.md");
    expect(failed.stderr + warned.stderr).not.toContain("\x1b");
  });

  test("shows the offending line", async () => {
    const site = writeSite(blog({ "layouts/page.html": "<p>\n  {{ .Nonesuch }}" }));
    const { code, stderr } = await deckle(["build", site, "--out", scratchFolder()]);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/layouts\/page.html:2:\d+: .*\n {2}2 \| {3}\{\{ .Nonesuch/),
    ]);
  });
});

describe("check", () => {
  test("passes a sound site", async () => {
    const body =
      "## Part\n[a](#part) [b](/posts/first/index.html) [c](/old/) [d](/posts/first) [e](https://other.example/x) [f](#top)";
    const result = await deckle(["check", writeSite(blog({ "content/posts/links.md": post("Links", "", body) }))]);
    expect([result.code, result.stderr]).toEqual([0, ""]);
  });

  test("names broken links, missing anchors and colliding URLs", async () => {
    const site = blog({
      "content/posts/links.md": post(
        "Links",
        "",
        "[a](/gone/) [b](/posts/first/#nope) ![c](https://example.org/c.png)",
      ),
      "content/twin.md": post("Twin", "url: /posts/second/"),
    });
    const { code, stderr } = await deckle(["check", writeSite(site)]);
    expect(code).toBe(1);
    expect(stderr).toContain("the link to /gone/ leads nowhere");
    expect(stderr).toContain("the link to /posts/first/#nope names no anchor");
    expect(stderr).toContain("the link to https://example.org/c.png leads nowhere");
    expect(stderr).toContain("two sources have the URL /posts/second/");
  });

  test("--against ignores spelling, and says where meaning differs", async () => {
    const site = writeSite(blog());
    const out = scratchFolder();
    await deckle(["build", site, "--out", out, "--hugo-only"]);
    const page = read(out, "posts/first/index.html");
    const respelt = page
      .replace('lang="en"', "lang=en")
      .replace("<h1>", "\n<!-- a -->  <h1>")
      .replace("First", "&#70;irst");
    writeSite({ "posts/first/index.html": respelt }, out);
    expect((await deckle(["check", site, "--against", out])).stdout).toContain("all match");

    writeSite({ "posts/first/index.html": page.replace("text of", "words of"), "extra.html": "" }, out);
    const { code, stderr } = await deckle(["check", site, "--against", out]);
    expect(code).toBe(1);
    expect(stderr).toContain('posts/first/index.html:2: Hugo has "The words of First." where Deckle has "The text of');
    expect(stderr).toContain("extra.html: Deckle has no such file");
  });
});

describe("new", () => {
  const config = { "hugo.toml": 'title = "Blog"\ntimeZone = "Asia/Tokyo"\n' };

  test("starts a draft, and never overwrites one", async () => {
    const cwd = writeSite(config);
    await deckle(["new", "posts/tea-time"], { cwd });
    const text = read(cwd, "content/posts/tea-time.md");
    expect(text).toMatch(/^---\ntitle: "Tea time"\ndate: \S+\+09:00\ndraft: true\n---/);
    expect((await deckle(["new", "content/posts/tea-time.md"], { cwd })).stderr).toContain("exists already");
    expect((await deckle(["new", "../outside.md"], { cwd })).stderr).toContain("outside the content folder");
  });

  test("uses the theme's archetypes, folders among them", async () => {
    const cwd = writeSite({
      "hugo.toml": 'title = "Blog"\ntheme = "plain"\n',
      "themes/plain/archetypes/posts.md": '{{ replace .Name "-" " " | title }} {{ .Site.Title }} {{< year >}}',
      "archetypes/trips/index.md": "{{ .File.ContentBaseName }} {{ .Type }}",
      "archetypes/trips/images/cover.txt": "{{ as it is }}",
    });
    await deckle(["new", "posts/tea-time.md"], { cwd });
    await deckle(["new", "trips/kyoto"], { cwd });
    expect(read(cwd, "content/posts/tea-time.md")).toBe("Tea Time Blog {{< year >}}");
    expect(read(cwd, "content/trips/kyoto/index.md")).toBe("kyoto trips");
    expect(read(cwd, "content/trips/kyoto/images/cover.txt")).toBe("{{ as it is }}");
  });

  test("writes a note without a title", async () => {
    const cwd = writeSite(config);
    const { stdout } = await deckle(["new", "--note", "Swifts {{ are }} back."], { cwd });
    expect(stdout).toMatch(/^content\/notes\/[\d-]+\.md\n$/);
    expect(read(cwd, stdout.trim())).toMatch(/^---\ndate: \S+\n---\n\nSwifts \{\{ are \}\} back\.\n$/);
  });
});

test("init leaves an existing site alone, but adds a workflow to it", async () => {
  const cwd = writeSite({ "config.toml": 'title = "Mine"' });
  expect((await deckle(["init"], { cwd })).stderr).toContain("config.toml exists already");
  expect((await deckle(["init", "--ci", "github"], { cwd })).code).toBe(0);
  expect(read(cwd, ".github/workflows/publish.yml")).toContain("deckle publish");
  expect(existsSync(join(cwd, "content"))).toBe(false);
});

test("deploy --dry-run bundles within the platform's limit, and shows no secret", async () => {
  const env = { DECKLE_TOKEN: "hush-hush", XDG_CONFIG_HOME: scratchFolder() };
  const { code, stdout, stderr } = await deckle(["deploy", "--dry-run", "--name", "my-blog"], { env });
  expect(code, stderr).toBe(0);
  expect(Number(/Total Upload: ([\d.]+) KiB/.exec(stdout)[1])).toBeLessThan(63 * 1024);
  for (const binding of ["BUCKET", "KV", "IMAGES"]) expect(stdout).toContain(`env.${binding}`);
  expect(stdout + stderr).not.toContain("hush-hush");
});

describe("a newcomer's slips", () => {
  const CONFIG = { "hugo.toml": 'baseURL = "https://example.org/"' };

  test.each(["publish", "dev", "check", "build"])("%s refuses a folder that is no site", async (command) => {
    const { code, stderr } = await deckle([command], { cwd: writeSite({ "notes.txt": "" }) });
    expect([code, stderr]).toEqual([1, expect.stringContaining("this folder has no hugo.toml and no content")]);
  });

  test.each([
    ["a base URL without a scheme", CONFIG, ["--base-url", "example.org"], "--base-url needs a whole address"],
    ["a broken baseURL", { "hugo.toml": 'baseURL = "https:/ example.org"' }, [], "hugo.toml:1: baseURL must be"],
    ["a broken ref", { ...CONFIG, "content/a.md": 'a\n{{< ref "b" >}}' }, [], '2 | {{< ref "b" >}}'],
    [
      "a line in UTF-16",
      { ...CONFIG, "content/a.md": Buffer.from("\uFEFF---\ndate: é\n---", "utf16le") },
      [],
      "2 | date: é",
    ],
    [
      "pages without a layout",
      { ...CONFIG, "content/a.md": "", "layouts/home.html": "" },
      [],
      "content/a.md: some pages have no layout",
    ],
  ])("%s is pointed out", async (_, files, flags, message) => {
    expect((await deckle(["check", writeSite(files), ...flags])).stderr).toContain(message);
  });
});
