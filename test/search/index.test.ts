import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { collectGarbage } from "../../src/publish/garbage.ts";
import { writesIn } from "../publish/world.ts";
import { post } from "../support/blog.ts";
import { liveSite } from "../support/live-site.ts";

const HOUR = 3600_000;
const siteOf = (pages: Record<string, string>, config = "") => ({
  "hugo.toml": `baseURL = "https://example.org/"\n${config}`,
  "layouts/all.html": "{{ .Content }}",
  ...Object.fromEntries(Object.entries(pages).map(([name, text]) => [`content/${name}.md`, text])),
});
const numbered = (count: number, body: (number: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, number) => [`p${number}`, post("Post", "", body(number))]));

describe.each(["on request", "from the index"])("%s", (mode) => {
  const open = async (files) => {
    const site = await liveSite(files);
    if (mode === "from the index") await site.index();
    return site;
  };

  test("a title beats repetition, repetition one use, a short page a long one, and a word its prefix", async () => {
    const { urls } = await open(
      siteOf({
        a: post("A", "", "teapot one two three"),
        b: post("B", "", "tea one two three four five six"),
        c: post("C", "", "tea one two three"),
        d: post("D", "", "tea tea tea three"),
        e: post("Tea", "", "zero one two three"),
      }),
    );
    expect(await urls("tea")).toEqual(["/e/", "/d/", "/c/", "/b/", "/a/"]);
    expect(await urls("six TEA")).toEqual(["/b/"]);
    expect(await urls("te")).toEqual([]);
  });

  test("the best twenty are given, and ties go to the newer page", async () => {
    const pages = numbered(50, (number) => `tea ${"filler ".repeat(Math.abs(number - 30))}`);
    const { urls } = await open(siteOf({ ...pages, old: post("Post", "date: 2001-01-01", "tea") }));
    const found = await urls("tea");
    expect(found.slice(0, 2)).toEqual(["/p30/", "/old/"]);
    expect(found.slice(2).sort()).toEqual(
      [21, 22, 23, 24, 25, 26, 27, 28, 29, 31, 32, 33, 34, 35, 36, 37, 38, 39].map((n) => `/p${n}/`),
    );
  });

  test("C++, C# and vitamin C are told apart, and a word with a soft hyphen is whole", async () => {
    const { urls, search } = await open(
      siteOf({
        plus: post("A", "", "Templates in C++ are hard"),
        sharp: post("B", "", "Records in C#, at last"),
        vitamin: post("Vitamin C", "", "C, C and more C"),
        soft: post("D", "", "Donau\u00addampf&shy;schiff"),
      }),
    );
    expect([await urls("C++"), await urls("c#"), await urls("C")]).toEqual([["/plus/"], ["/sharp/"], ["/vitamin/"]]);
    expect(await urls("donaudampfschiff")).toEqual(["/soft/"]);
    expect(await urls("schiff")).toEqual([]);
    expect((await search("c++")).results[0].snippet).toBe("Templates in C++ are hard");
  });

  test("a phrase is whole words in their order, in the title or the text", async () => {
    const { urls, search } = await open(
      siteOf({
        a: post("A", "", `Tea that is green. ${"filler ".repeat(80)}A pot of *Green*\ntea, with milk.`),
        b: post("Green tea", "", "Nothing"),
        c: post("C", "", "Tea, green teapots, and green black tea"),
        d: post("Green", "", "Tea"),
        e: post("E", "", "pot of coffee, of green"),
      }),
    );
    for (const query of ['"green tea"', "“green tea”", '"green tea']) expect(await urls(query)).toEqual(["/b/", "/a/"]);
    expect(await urls('"pot of green"')).toEqual(["/a/"]);
    expect(await urls('"teapot"')).toEqual([]);
    expect((await search('"green tea" milk')).results).toMatchObject([
      { url: "/a/", snippet: expect.stringContaining("Green tea, with milk") },
    ]);
  });

  test("pages of results hold every match once, and a phrase is found among hundreds with its words", async () => {
    const { search } = await open(
      siteOf({ ...numbered(205, () => "green tea"), last: post("Last", "", "a long text on tea, green and black") }),
    );
    const pages = await Promise.all(Array.from({ length: 12 }, (_, at) => search("tea", undefined, at + 1)));
    expect(pages.map(({ results }) => results.length)).toEqual([...Array(10).fill(20), 6, 0]);
    expect(new Set(pages.flatMap(({ results }) => results.map(({ url }) => url))).size).toBe(206);
    expect(pages[0]).toMatchObject({ total: 206, pages: 11, truncated: false });
    expect(await search('"green tea"', undefined, 10)).toMatchObject({ total: 200, pages: 10, truncated: true });
    expect(await search('"tea green"')).toMatchObject({ results: [{ url: "/last/" }], truncated: false });
  });

  test.each([
    ["oolnog", "oolong"],
    ["Teh woolong", "the oolong"],
    ['"Green tae"', '"Green tea"'],
    ["mlik", "milk"],
    ["bilk", "milk"],
    ["bilk road", "silk road"],
    ["secrte", undefined],
    ["oolong road", undefined],
    ["zzzzzz", undefined],
  ])("the nearest spelling of %s is %s", async (typed, suggestion) => {
    const texts = ["the oolong, green tea, milk", "milk", "the silk road"];
    const hidden = post("Hidden", "private: true", "secret silk");
    const { search } = await open(siteOf({ ...numbered(3, (at) => texts[at]), a: hidden, b: hidden }));
    expect(await search(typed)).toMatchObject({ results: [], suggestion });
  });

  test("hidden pages are not found, and do not change the order", async () => {
    const hidden = [
      "private: true",
      "draft: true",
      "date: 2040-01-01",
      "expiryDate: 2025-01-01",
      "build: {list: never}",
    ];
    // "tea" is the rarer word among what the public sees, and would be the commoner one among all.
    const site = await open(
      siteOf({
        a: post("A", "", "tea milk milk"),
        b: post("B", "", "tea tea milk"),
        c: post("C", "description: tea", "milk"),
        ...Object.fromEntries(hidden.map((fields, at) => [`h${at}`, post("Hidden", fields, "tea")])),
        "bundle/index": post("Bundle", "", ""),
        "bundle/part": post("Hidden", "", "tea"),
      }),
    );
    expect(await site.urls("tea milk")).toEqual(["/b/", "/a/"]);
    expect(await site.urls("hidden")).toEqual([]);
    site.world.time = Date.UTC(2040, 0) - 1;
    expect(await site.urls("hidden")).toEqual([]);
    site.world.time++;
    expect(await site.urls("hidden")).toEqual(["/h2/"]);
  });

  test("every language is searched, and pages made from data", async () => {
    const { urls } = await open({
      ...siteOf(
        { a: post("Tea"), "a.ja": post("Tea", "", "国立図書館のスマートフォン") },
        "[languages.en]\nweight=1\n[languages.ja]\nweight=2",
      ),
      "content/_content.gotmpl": `{{ .AddPage (dict "path" "made" "title" "Made" "content" (dict "mediaType" "text/markdown" "value" "Sencha")) }}`,
    });
    expect((await urls("tea")).sort()).toEqual(["/a/", "/ja/a/"]);
    expect(await urls("tea", "ja")).toEqual(["/ja/a/"]);
    for (const query of ["図書館", "図書", "フォン"]) expect(await urls(query)).toEqual(["/ja/a/"]);
    expect(await urls("sencha")).toEqual(["/made/"]);
  });
});

test("edits, rollbacks and part of a job give the results of a fresh site", async () => {
  const words = ["tea", "teapot", "milk", "rice"];
  const body = fc.array(fc.constantFrom(...words), { maxLength: 3 }).map((some) => some.join(" "));
  const edit = fc.record({ page: fc.nat(4), body: fc.option(body, { freq: 3 }), steps: fc.nat(2) });
  const property = fc.asyncProperty(fc.array(edit, { minLength: 12, maxLength: 20 }), async (edits) => {
    const pages = numbered(3, () => "tea");
    const site = await liveSite(siteOf(pages));
    for (const { page, body, steps } of edits) {
      if (body === null) delete pages[`p${page}`];
      else pages[`p${page}`] = post("Post", "", body);
      await site.publish(siteOf(pages));
      for (let step = 0; step < steps; step++) await site.indexStep();
    }
    const fresh = await liveSite(siteOf(pages));
    for (const finish of [async () => {}, site.index]) {
      await finish();
      for (const word of words) expect(await site.search(word)).toEqual(await fresh.search(word));
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 12 });
});

test("an edit indexes one page, in two writes, and an idle job writes nothing", async () => {
  const pages = numbered(1500, (number) => `word${number} ${"filler ".repeat(50)}`);
  const site = await liveSite(siteOf(pages));
  await site.index();
  const before = new Set(site.world.keys("search/v1/packs/"));
  await site.publish(siteOf({ ...pages, p7: post("Post", "", "changed") }));
  expect([await site.urls("changed"), await site.urls("word7 filler")].map((urls) => urls.includes("/p7/"))).toEqual([
    true,
    false,
  ]);
  site.world.log.length = 0;
  await site.index();
  await site.index();
  expect(writesIn(site.world.log)).toHaveLength(2);
  const [added] = site.world.keys("search/v1/packs/").filter((key) => !before.has(key));
  expect(Buffer.from(site.world.objects.get(added).bytes).includes("filler")).toBe(false);
  expect(await site.urls("changed")).toEqual(["/p7/"]);
});

test.each(["tea", '"green tea"', "grene"])(
  "a search for %s waits three times at most, after an edit too",
  async (query) => {
    const site = await liveSite(siteOf({ a: post("Green tea") }));
    await site.index();
    for (const edit of [{}, { b: post("More green tea") }]) {
      await site.publish(siteOf({ a: post("Green tea"), ...edit }));
      site.restart();
      const { edition, context, index } = await site.open();
      const { total, suggestion } = await edition.search(context, index, query);
      expect(total > 0 || suggestion === "green").toBe(true);
      expect(context.rounds).toBeLessThanOrEqual(3);
    }
  },
);

test("a site too large for a request says so, never shows old text, and is indexed in several steps", async () => {
  const filler = "filler ".repeat(30_000);
  const site = await liveSite(siteOf(numbered(24, (number) => `old${number} ${filler}`)));
  expect((await site.search("old")).isComplete).toBe(false);
  expect(await site.indexStep()).toBe(false);
  expect((await site.search("old")).isComplete).toBe(false);
  await site.index();
  expect(await site.search("old9")).toMatchObject({ isComplete: true, results: [{ url: "/p9/" }] });
  await site.publish(siteOf(numbered(24, (number) => `new${number} ${filler}`)));
  expect(await site.search("old")).toMatchObject({ isComplete: false, results: [], suggestion: undefined });
});

test("a step that fails at any operation, or overlaps another, leaves an index that works", async () => {
  for (let failing = 1, hasFailed = true; hasFailed; failing++) {
    const site = await liveSite(siteOf({ a: post("Tea") }));
    let count = 0;
    const around = (_, operation) => (count++ === failing ? Promise.reject(new Error("down")) : operation());
    hasFailed = await site.indexStep(around).then(
      () => false,
      () => true,
    );
    expect(await site.urls("tea")).toEqual(["/a/"]);
    await Promise.all([site.index(), site.index()]);
    site.world.time += HOUR;
    await site.index();
    expect([await site.urls("tea"), site.world.keys("search/v1/packs/").length]).toEqual([["/a/"], 1]);
  }
});

test("the index outlives its releases, and sheds what no page uses", async () => {
  const site = await liveSite(siteOf({ kept: post("Kept"), ...numbered(9, () => "deleted") }));
  await site.index();
  for (let edit = 0; edit < 30; edit++) {
    await site.publish(siteOf({ kept: post("Kept"), edited: post(`Edit${edit}`) }));
    await site.index();
    site.world.time += HOUR;
    await collectGarbage(site.publisher);
  }
  await site.index();
  expect(site.world.keys("releases/").length).toBeLessThan(30);
  expect([await site.urls("kept"), await site.urls("edit29"), await site.urls("edit28")]).toEqual([
    ["/kept/"],
    ["/edited/"],
    [],
  ]);
  expect(site.world.keys("search/").length).toBeLessThan(8);
});
