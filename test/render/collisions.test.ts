import { expect, test } from "vitest";
import { contentsOf } from "../../src/cli/local/site.ts";
import { liveSite } from "../support/live-site.ts";

const page = (fields = "") => `---\n${fields}\n---\n`;

/** The winners are those of Hugo 0.169, but for /docs/, which Hugo gives to the section since its path sorts later. */
const WINNERS = {
  "/docs/": "/a-docs",
  "/notes/": "/notes/about",
  "/early/": "/early",
  "/late/": "/z-late",
  "/same/": "/b2",
  "/same/cover.txt": "b2",
  "/d1/": "/d2",
  "/tags/tea/": "/tags/tea",
  "/early/page/2/": "/early",
  "/late/page/2/": "/z-pager",
  "/g/": "/g",
  "/alias/": "https://e.org/f-2/",
  "/static-alias/": "https://e.org/f/",
  "/static-page/": "/static-page",
  "/made.txt": "made",
};

test("a request and a walk give one URL to the same source, and the walk names each collision", async () => {
  const site = await liveSite({
    "hugo.toml": 'baseURL = "https://e.org/"',
    "layouts/all.html": `{{ .Path }}{{ if .IsNode }}{{ $_ := .Paginate site.RegularPages 5 }}{{ end -}}
      {{ (resources.FromString "made.txt" "made").Publish }}`,
    "layouts/alias.html": "{{ .Permalink }}",
    "content/docs/a.md": page("tags: [tea]"),
    "content/a-docs.md": page("url: /docs/"),
    "content/notes/about.md": page("url: /notes/"),
    "content/early/_index.md": page(),
    "content/a-early.md": page("url: /early/"),
    "content/late/_index.md": page(),
    "content/z-late.md": page("url: /late/"),
    "content/b1/index.md": page("url: /same/"),
    "content/b1/cover.txt": "b1",
    "content/b2/index.md": page("url: /same/"),
    "content/b2/cover.txt": "b2",
    "content/d1.md": page(),
    "content/d2.md": page("url: /d1/"),
    "content/a-tea.md": page("url: /tags/tea/"),
    "content/a-pager.md": page("url: /early/page/2/"),
    "content/z-pager.md": page("url: /late/page/2/"),
    "content/f.md": page("aliases: [/g/, /alias/, /static-alias/]"),
    "content/f-2.md": page("aliases: [/alias/]"),
    "content/g.md": page(),
    "content/static-page.md": page(),
    "static/static-page/index.html": "static",
    "static/static-alias/index.html": "static",
    "static/made.txt": "static",
  });
  const { edition, context } = await site.open();
  const textOf = async (output) =>
    output.kind === "redirect"
      ? `https://e.org${output.location}`
      : Buffer.from(await contentsOf(context, output)).toString();
  const collisions = [];
  const walked = await Array.fromAsync(edition.walk(context, { onCollision: (_, path) => collisions.push(path) }));
  for (const [path, winner] of Object.entries(WINNERS)) {
    const outputs = [await site.get(path), ...walked.filter((one) => one.path === path).map(({ output }) => output)];
    expect.soft(await Promise.all(outputs.map(textOf)), path).toEqual([winner, winner]);
  }
  expect(collisions.sort()).toEqual(
    Object.keys(WINNERS)
      .filter((path) => path !== "/alias/")
      .sort(),
  );
});
