import { describe, expect, test } from "vitest";
import { ask, NO_TAXONOMIES, pages, site, urls } from "./sites.ts";

const library = pages({
  about: "title: About",
  "books/_index": "title: Books",
  "books/dune": "title: Dune, date: 2021-03-01, rating: 2.5, shelf: sf",
  "books/emma": "title: emma, date: 2022-05-01, rating: 10.5, shelf: old",
  "books/loose/ubik": "title: Ubik, date: 2021-01-01, weight: 1, shelf: sf",
  "books/poems/_index": "title: Poems",
  "books/poems/odes/index": "title: Odes, date: 2020-01-01",
});
const WITH_PAGES = `{{ $books := site.GetPage "books" }}{{ $dune := site.GetPage "books/dune" }}
  {{- $odes := site.GetPage "odes" }}{{ $all := site.RegularPages }}{{ $none := site.GetPage "none" }}`;

describe("the page tree", () => {
  test.each([
    ['partial "paths" $books.Pages', "/books/loose/ubik /books/emma /books/dune /books/poems"],
    ['partial "paths" $books.RegularPagesRecursive', "/books/loose/ubik /books/emma /books/dune /books/poems/odes"],
    ['partial "paths" $odes.Ancestors', "/books/poems /books /"],
    ["print $odes.FirstSection.Path $odes.CurrentSection.Path", "/books/books/poems"],
    ["print ($books.IsAncestor $odes) ($dune.InSection $odes) ($dune.IsDescendant $dune)", "true false false"],
    ["print $dune.Next.Path $dune.Prev.Path $dune.PrevInSection", "/books/emma/books/poems/odes&lt;nil&gt;"],
    ['print $odes.Type "," $odes.BundleType "," $books.BundleType', "books,leaf,branch"],
    ['print $odes.File.Dir "," $odes.File.ContentBaseName "," .File.IsZero', "books/poems/odes/,odes,true"],
    ["print $books.Date.Year site.Lastmod.Year site.MainSections", "2022 2022 [books]"],
    ['($dune.GetPage "emma").Path', "/books/emma"],
    ['($odes.GetPage "../../dune.md").Path', "/books/dune"],
    ['(site.GetPage "section" "books/poems").Path', "/books/poems"],
    ['relref $dune "ubik#end"', "/books/loose/ubik/#end"],
    ["print (not $none) (eq $none nil) $none.IsHome (len $none.Pages)", "true false false 0"],
  ])("%s", async (expression, expected) => {
    expect(await ask("", library, `${WITH_PAGES}{{ ${expression} }}`)).toBe(expected);
  });
});

describe("lists of pages", () => {
  test.each([
    ["$books.RegularPages.ByTitle", "Dune emma Ubik"],
    ["$books.RegularPages.ByDate.Reverse", "emma Dune Ubik"],
    ['$books.RegularPages.ByParam "rating"', "Dune emma Ubik"],
    ['where $all "Params.shelf" "sf"', "Ubik Dune"],
    ["slice ($all.Next $dune) ($all.Prev $dune)", "emma Odes"],
  ])("%s", async (list, expected) => {
    expect(await ask("", library, `${WITH_PAGES}{{ range ${list} }}{{ .Title }} {{ end }}`)).toBe(expected);
  });

  test.each([
    ['GroupByDate "2006"', "2022=1 2021=2"],
    ['GroupByDate "2006" "asc"', "2021=2 2022=1"],
    ['GroupByParam "shelf" "desc"', "sf=2 old=1"],
    ['GroupBy "Weight"', "0=2 1=1"],
  ])("%s", async (method, expected) => {
    const template = `${WITH_PAGES}{{ range $books.RegularPages.${method} }}{{ .Key }}={{ .Len }} {{ end }}`;
    expect(await ask("", library, template)).toBe(expected);
  });
});

test("a leaf bundle, a list page and a plain file for one path rank in that order", async () => {
  const files = pages({ a: "title: file", "a/index": "title: leaf", b: "title: file", "b/_INDEX": "title: list" });
  expect(await ask("", files, "{{ range .Pages }}{{ .Title }} {{ end }}")).toBe("leaf list");
});

test("a site's draft takes out a theme's page", async () => {
  const files = { ...pages({ a: "draft: true" }), "themes/t/content/a.md": "", "themes/t/content/b.md": "" };
  expect(await ask('theme = "t"', files, '{{ partial "paths" .Pages }}')).toBe("/b");
});

test("keywords in one string are split into words, and none at all are null in JSON", async () => {
  const files = pages({ a: "keywords: 'tea, milk'", b: "" });
  expect(await ask("", files, "{{ range .Pages }}{{ jsonify .Keywords | safeHTML }}{{ end }}")).toBe(
    '["tea,","milk"]null',
  );
});

test("a cascade fills in what a page leaves unset, and the nearest wins", async () => {
  const files = pages({
    _index: "cascade: {params: {colour: red, size: big}}",
    "a/_index": "cascade: [{params: {colour: blue}, target: {kind: page}}, {title: Deep, target: {path: /a/b/**}}]",
    "a/one": "",
    "a/b/two": "size: small",
  });
  const toml = `cascade = [{ params.size = "none", params.mood = "calm" }]\n${NO_TAXONOMIES}`;
  const built = await site(toml, files, "{{ .Title }} {{ .Params.colour }} {{ .Params.size }} {{ .Params.mood }}");
  expect(built.files).toMatchObject({
    "a/index.html": "red big calm",
    "a/one/index.html": "blue big calm",
    "a/b/two/index.html": "Deep blue small calm",
  });
});

test("build options say what is listed, linked and written", async () => {
  const files = pages({
    "s/local": "build: {list: local}",
    "s/unlisted": "build: {list: never}",
    "s/link": "build: {render: link}",
    "s/never": "build: {render: never}",
    "s/headless/index": "headless: true",
    "s/draft": "draft: true",
    "s/later": "date: 2999-01-01",
    "s/over": "expiryDate: 2001-01-01",
  });
  const layout = "{{ range .RegularPages }}{{ .Path }}={{ .RelPermalink }} {{ end }}{{ len site.RegularPages }}";
  const built = await site(NO_TAXONOMIES, files, layout);
  expect(urls(built)).toBe("/ /s/ /s/local/ /s/unlisted/");
  expect(built.files["s/index.html"]).toBe("/s/link=/s/link/ /s/local=/s/local/ /s/never= 2");
});

test("dates follow the frontmatter rules, in the site's zone", async () => {
  const toml =
    'timeZone = "Asia/Tokyo"\nfrontmatter = { date = [":filename", "written"], lastmod = ["revised", ":default"] }';
  const files = pages({
    "2020-02-03-first": "",
    second: "written: 2021-01-01 10:00:00, revised: 2022-01-01T00:00:00Z",
  });
  const layout = '{{ .Date.Format "2006-01-02 15 MST" }}, {{ .Lastmod.Year }}';
  expect((await site(toml, files, layout)).files).toMatchObject({
    "first/index.html": "2020-02-03 00 JST, 2020",
    "second/index.html": "2021-01-01 10 JST, 2022",
  });
});

test("a bundle's files and pages are its resources, as front matter describes them", async () => {
  const files = {
    ...pages({
      "trip/index":
        'resources: [{src: "*.txt", title: "Note :counter", params: {kind: note}}, {src: b.txt, name: last}]',
      "trip/day": "title: Day",
      "quiet/index": "build: {publishResources: false}",
    }),
    "content/trip/a.txt": "A",
    "content/trip/b.txt": "B",
    "content/quiet/c.txt": "C",
  };
  const built = await site(
    NO_TAXONOMIES,
    files,
    "{{ range .Resources }}{{ .Name }}:{{ .Title }}:{{ .Params.kind }} {{ end }}",
  );
  expect(urls(built)).toBe("/quiet/ /trip/ /trip/a.txt /trip/b.txt");
  expect(built.files["trip/index.html"]).toBe("a.txt:Note 1:note last:Note 2:note day.md:Day:");
});

test("a list is paginated as far as its layout says, by groups too", async () => {
  const layout = `{{ with .Paginate (site.RegularPages.GroupByDate "2006") 2 }}{{ .PageNumber }}/{{ .TotalPages }}
    {{- range .PageGroups }} {{ .Key }}={{ .Len }}{{ end }}{{ with .Next }} {{ .URL }}{{ end }}{{ end }}`;
  const { files } = await site('pagination.path = "p"', { ...library, "layouts/home.html": layout });
  expect([files["index.html"], files["p/2/index.html"], files["p/3/index.html"], files["p/4/index.html"]]).toEqual([
    "1/3 2022=1 2021=1 /p/2/",
    "2/3 2021=1 2020=1 /p/3/",
    "3/3 0001=1",
    undefined,
  ]);
  expect(files["p/1/index.html"]).toContain('url=https://e.org/"');
});

test("menus join the settings' entries, the sections and the pages' own", async () => {
  const toml = `baseURL = "https://e.org/sub/"
    sectionPagesMenu = "main"
    menus.main = [{ name = "Out", url = "/A b/", weight = 1 }, { pageRef = "/about", weight = 2 }]`;
  const files = pages({
    about: "title: About",
    "docs/start": "title: Start, menus: {main: {parent: docs}}",
    help: "title: Help, params: {menu: main}",
  });
  const layout = `{{ range site.Menus.main }}{{ .Name }}={{ .URL }}{{ if $.IsMenuCurrent "main" . }}!{{ end }}
    {{- if $.HasMenuCurrent "main" . }}*{{ end }}{{ range .Children }}({{ .Name }}){{ end }} {{ end }}`;
  expect((await site(toml, files, layout)).files).toMatchObject({
    "about/index.html": "Out=/sub/a-b/ About=/sub/about/! Docs=/sub/docs/(Start) Help=/sub/help/",
    "docs/start/index.html": "Out=/sub/a-b/ About=/sub/about/ Docs=/sub/docs/*(Start) Help=/sub/help/",
  });
});

describe("taxonomies", () => {
  const files = pages({
    a: "tags: [C, C++, 'C#'], date: 2020-01-01",
    b: "tags: [Old Books, C], date: 2021-01-01, tags_weight: 5",
    c: "tags: C",
  });

  test("C, C++ and C# are three terms, each served at its link", async () => {
    const built = await site("", { ...files, "layouts/term.html": "{{ .RelPermalink | safeHTML }} {{ len .Pages }}" });
    expect(built.files).toMatchObject({
      "tags/c/index.html": "/tags/c/ 3",
      "tags/c++/index.html": "/tags/c++/ 1",
      "tags/c#/index.html": "/tags/c%23/ 1",
    });
  });

  test.each([
    ["{{ range site.Taxonomies.tags.c }}{{ .Page.Path }}={{ .Weight }} {{ end }}", "/a=0 /c=0 /b=5"],
    ["{{ range first 2 site.Taxonomies.tags.ByCount }}{{ .Name }}={{ .Count }} {{ end }}", "c=3 c#=1"],
    ['{{ partial "paths" ((site.GetPage "/b").GetTerms "tags") }}', "/tags/old-books /tags/c"],
    ['{{ partial "paths" (site.GetPage "/tags/c").Pages.ByWeight }}', "/a /c /b"],
    ['{{ with site.GetPage "/tags/old-books" }}{{ .Data.Term }} {{ .Date.Year }}{{ end }}', "Old Books 2021"],
  ])("%s", async (template, expected) => {
    expect(await ask("", files, template)).toBe(expected);
  });
});
