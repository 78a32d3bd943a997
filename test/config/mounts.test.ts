import { expect, test } from "vitest";
import { Mounts } from "../../src/config/mounts.ts";
import { Pending, pending } from "../../src/support/error.ts";
import { configOf, siteFiles } from "./site-files.ts";

function mounted(toml, paths) {
  const texts = { ...Object.fromEntries(paths.split(/\s+/).map((path) => [path, ""])), "hugo.toml": toml };
  const files = siteFiles(texts);
  const mounts = new Mounts(configOf(texts));
  return { files, mounts, view: (component, language) => mounts.view(files, component, language) };
}
const sources = (files) => files.map(({ entry }) => entry.path);
const paths = (files) => files.map(({ path }) => path);

test("the project hides its themes, and an earlier theme a later one", () => {
  const { view } = mounted(
    'theme = ["a", "b"]',
    "data/x themes/a/data/x themes/a/data/y themes/b/data/y themes/b/data/d/z",
  );
  expect(view("data").get("y").path).toBe("themes/a/data/y");
  expect(view("data").get("none")).toBeUndefined();
  expect(sources(view("data").list(""))).toEqual(["themes/b/data/d/z", "data/x", "themes/a/data/y"]);
  expect(paths(view("data").list("d"))).toEqual(["d/z"]);
  expect(
    view("data")
      .layers("")
      .map(({ module }) => module),
  ).toEqual([0, 1, 1, 2, 2]);
});

test.each([
  ["content", "one/x"],
  ["layouts", "one/x"],
  ["data", "one/x"],
  ["assets", "two/x"],
  ["static", "two/x"],
  ["i18n", "two/x"],
])("of two mounts on %s, %s wins, and the usual folder is gone", (component, winner) => {
  const toml = `module.mounts = [{ source = "one", target = "${component}" }, { source = "two", target = "${component}" }]`;
  const view = mounted(toml, `one/x two/x ${component}/y`).view(component);
  expect([view.get("x").path, ...sources(view.list(""))]).toEqual([winner, winner]);
});

test("a file or folder can be mounted deeper, and twice", () => {
  const { view, mounts } = mounted(
    `module.mounts = [{ source = "README.md", target = "content/a/_index.md" }, { source = "README.md", target = "assets" },
      { source = "lib", target = "assets/js/lib" }, { source = "gone", target = "static" }]`,
    "README.md lib/a.js static/s",
  );
  expect(mounts.locate("README.md").map(({ component, path }) => `${component}/${path}`)).toEqual([
    "content/a/_index.md",
    "assets/README.md",
  ]);
  expect(paths(view("content").list("a"))).toEqual(["a/_index.md"]);
  expect(view("assets").get("README.md").path).toBe("README.md");
  expect(paths(view("assets").list("js"))).toEqual(["js/lib/a.js"]);
  expect(paths(view("static").list(""))).toEqual(["s"]);
  expect(mounts.locate("library/a.js")).toEqual([]);
});

test.each([
  ['files = ["! docs"]', ["a.md", "b.txt", "keep/c.md"]],
  ['files = ["keep/**", "*.txt"]', ["b.txt", "keep/c.md"]],
  ['files = ["**.md"]', ["a.md"]],
  ['excludeFiles = "**.md"', ["b.txt"]],
])("%s filters a mount", (filter, expected) => {
  const { view } = mounted(
    `module.mounts = [{ source = "c", target = "content", ${filter} }]`,
    "c/a.md c/b.txt c/docs/d.md c/keep/c.md",
  );
  expect(paths(view("content").list(""))).toEqual(expected);
});

test("ignoreFiles, dot-files and backups leave content, but not static files", () => {
  const all = "a.md b.Rmd c_files/d.md .e/f.md g.md~".split(" ");
  const { view } = mounted(
    String.raw`ignoreFiles = ['\.Rmd$', '_files$']`,
    all.map((path) => `content/${path} static/${path}`).join(" "),
  );
  expect(paths(view("content").list(""))).toEqual(["a.md"]);
  expect(view("static").list("")).toHaveLength(all.length);
});

test("languages may have their own folders", () => {
  const { view, mounts } = mounted(
    'languages = { en = {}, de.contentDir = "de", fr = { contentDir = "fr", disabled = true } }',
    "content/a de/a fr/a",
  );
  expect(["content/a", "de/a", "fr/a"].map((path) => mounts.locate(path)[0]?.matrix)).toEqual([
    {},
    { languages: ["de"] },
    undefined,
  ]);
  expect(view("content", "en").get("a").path).toBe("content/a");
});

test("a look-up asks every layer before it waits", () => {
  const { files, mounts } = mounted('theme = "t"', "themes/t/assets/a");
  const asked = [];
  const get = (path) => {
    asked.push(path);
    if (path.startsWith("assets")) throw pending;
    return files.get(path);
  };
  expect(() => mounts.view({ ...files, get }, "assets").get("a")).toThrow(Pending);
  expect(asked).toEqual(["assets/a", "themes/t/assets/a"]);
});
