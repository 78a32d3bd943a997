import { describe, expect, test } from "vitest";
import { NO_TAXONOMIES, pages, site, TWO_LANGUAGES, urls } from "./sites.ts";

const RESOURCES = "{{ range .Resources }}{{ .Permalink }} {{ end }}";
const bundle = {
  ...pages({ "a/index": "", "a/index.de": "" }),
  "content/a/shared.txt": "",
  "content/a/own.txt": "",
  "content/a/own.de.txt": "",
};

describe("languages", () => {
  test("pages are translations by path or by translationKey", async () => {
    const files = pages({ a: "", "a.de": "slug: eins", b: "translationKey: k", "c.de": "translationKey: k", d: "" });
    const built = await site(
      `${TWO_LANGUAGES}\n${NO_TAXONOMIES}`,
      files,
      "[{{ range .Translations }}{{ .RelPermalink }}{{ end }}]",
    );
    expect(urls(built)).toBe("/ /a/ /b/ /d/ /de/ /de/c/ /de/eins/ /en/");
    expect(built.files).toMatchObject({
      "a/index.html": "[/de/eins/]",
      "de/c/index.html": "[/b/]",
      "d/index.html": "[]",
    });
  });

  test("a language may have its own folder, and a cascade keeps to its language", async () => {
    const toml = 'defaultContentLanguageInSubdir = true\nlanguages = { en.weight = 1, de.contentDir = "de" }';
    const files = { ...pages({ _index: "cascade: {title: Any}", a: "" }), "de/a.md": "" };
    const built = await site(toml, files, '{{ .Title }}{{ relref . (dict "path" "/a" "lang" "de") }}');
    expect(built.files).toMatchObject({ "en/a/index.html": "Any/de/a/", "de/a/index.html": "/de/a/" });
    expect(built.files["index.html"]).toContain("url=https://e.org/en/");
  });

  test("a cascade in a language's settings comes before the general one", async () => {
    const toml = `cascade = { title = "All", params.size = 1 }
      languages = { en = { weight = 1, cascade.title = "English" }, de.weight = 2 }`;
    const { files } = await site(toml, pages({ a: "", "a.de": "" }), "{{ .Title }} {{ .Params.size }}");
    expect([files["a/index.html"], files["de/a/index.html"]]).toEqual(["English 1", "All 1"]);
  });

  test("a translation links to the resources that it lacks, where they are published once", async () => {
    const built = await site(`${TWO_LANGUAGES}\n${NO_TAXONOMIES}`, bundle, RESOURCES);
    expect(built.files["de/a/index.html"]).toBe("https://e.org/de/a/own.de.txt https://e.org/a/shared.txt");
    expect(urls(built)).toBe("/a/ /a/own.txt /a/shared.txt /de/a/ /de/a/own.de.txt /en/");
  });

  test("each host gets a copy of them", async () => {
    const toml = `languages = { en = { baseURL = "https://en.org/", weight = 1 }, de.baseURL = "https://de.org/" }`;
    const { files } = await site(toml, bundle, RESOURCES);
    expect(files["de/a/index.html"]).toBe("https://de.org/a/own.de.txt https://de.org/a/shared.txt");
    expect(files).toHaveProperty(["de/a/shared.txt"]);
  });
});

describe("versions and roles", () => {
  const VERSIONS = `versions = { "v1.0.0" = {}, "v2.0.0" = {}, "v10.0.0" = {} }\n${NO_TAXONOMIES}`;

  test("each combination is a site in its own folders, and the folders above the default lead to it", async () => {
    const toml = `defaultContentRoleInSubdir = true
      defaultContentVersionInSubdir = true
      roles = { member.weight = 2, guest.weight = 1 }
      versions = { v1 = {}, v2 = {} }
      ${NO_TAXONOMIES}`;
    const built = await site(
      toml,
      pages({ a: "" }),
      "{{ site.Role.Name }} {{ site.Version.Name }} {{ site.IsDefault }}",
    );
    expect(urls(built)).toBe("/ /guest/ /guest/v1/ /guest/v2/ /guest/v2/a/ /member/v1/ /member/v2/");
    expect(built.files["member/v1/index.html"]).toBe("member v1 false");
    expect(built.files["guest/index.html"]).toContain("url=https://e.org/guest/v2/");
  });

  test.each([
    ['["**"]', "/a/ /v2.0.0/a/ /v1.0.0/a/"],
    ['["v1.*.*"]', "/v1.0.0/a/"],
    ['[">= v2.0.0"]', "/a/ /v2.0.0/a/"],
    ['["**", "! v2.**"]', "/a/ /v1.0.0/a/"],
  ])("a page with the versions %s", async (versions, expected) => {
    const files = pages({ a: `sites: {matrix: {versions: ${versions}}}` });
    const built = await site(VERSIONS, files, '{{ range .Rotate "version" }}{{ .RelPermalink }} {{ end }}');
    expect(built.files[`${expected.split(" ")[0].slice(1)}index.html`]).toBe(expected);
  });

  test("a file's name overrides its mount, and a cascade reaches pages that say nothing", async () => {
    const toml = `module.mounts = [{ source = "content", target = "content", sites.matrix.versions = "v2.**" }]
      cascade = [{ sites.matrix.versions = "v10.**", target.path = "/new" }]\n${VERSIONS}`;
    const built = await site(toml, pages({ plain: "", "old._version_v1.0.0_": "", new: "" }));
    expect(urls(built)).toBe("/ /new/ /v1.0.0/ /v1.0.0/old/ /v2.0.0/ /v2.0.0/plain/");
  });

  test("a list page's cascade and slug go to the versions that it inherits", async () => {
    const toml = `cascade.sites.matrix.versions = "v1.**"\n${VERSIONS}`;
    const built = await site(toml, pages({ "s/_index": "slug: t, cascade: {title: T}", "s/p": "" }), "{{ .Title }}");
    expect(built.files["v1.0.0/t/p/index.html"]).toBe("T");
  });

  test("a page that complements another site is listed there, unless that site has its own", async () => {
    const lent = "sites: {complements: {languages: de}}";
    const files = pages({ "s/a": lent, "s/b": lent, "s/b.de": "", "s/c": "" });
    const built = await site(TWO_LANGUAGES, files, "{{ range .Pages }}{{ .RelPermalink }} {{ end }}");
    expect(built.files["de/s/index.html"]).toBe("/s/a/ /de/s/b/");
  });

  test("a layout may be for one version", async () => {
    const { files } = await site(VERSIONS, { "layouts/home._version_v1.0.0_.html": "old" }, "new");
    expect([files["v1.0.0/index.html"], files["v2.0.0/index.html"]]).toEqual(["old", "new"]);
  });
});
