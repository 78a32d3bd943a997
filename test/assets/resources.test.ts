import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { findAsset, pageResource, Resources, storeAssets, withMetadata } from "../../src/assets/index.ts";
import { fromPlain } from "../../src/go/values/cast.ts";
import { memoryBucket } from "../../src/storage/backends/memory.ts";
import { bytesOfText, textOfBytes } from "../../src/support/bytes.ts";
import { Lru } from "../../src/support/lru.ts";
import { render } from "./render.ts";

const files = {
  "assets/css/a.css": "a { color: red; }",
  "assets/css/b.css": "b { top: 0px; }",
  "assets/js/a.js": "a() // end",
  "assets/js/b.js": "b()",
  "assets/Read Me.txt": "Hello {{ . }}",
};
const pipeline = '{{ with resources.Match "css/*" | resources.Concat "all.css" | minify | fingerprint "sha384" }}';
const linked = `${pipeline}{{ .RelPermalink }} {{ .Data.Integrity }}{{ end }}`;

test.each([
  [
    '{{ with resources.Get "/css/a.css" }}{{ .Name }} {{ .MediaType }} {{ .ResourceType }}{{ end }}',
    "/css/a.css text/css text",
  ],
  ['{{ (resources.Get "Read Me.txt").Permalink }}', "https://example.org/blog/Read%20Me.txt"],
  ['{{ not (resources.Get "nope.css") }} {{ not (resources.Get "") }}', "true true"],
  ['{{ (resources.GetMatch "CSS/*.css").Name }} {{ len (resources.Match "**.js") }}', "/css/a.css 2"],
  ['{{ len (resources.ByType "text") }}', "5"],
  ['{{ (resources.Match "js/*" | resources.Concat "x.js").Content }}', "a() // end\n;\nb()"],
  [
    '{{ with resources.Get "css/a.css" | resources.Copy "/x/y.css" }}{{ .Name }} {{ .RelPermalink }}{{ end }}',
    "/css/a.css /blog/x/y.css",
  ],
  ['{{ (resources.Get "Read Me.txt" | resources.ExecuteAsTemplate "o.txt" "<you>").Content }}', "Hello <you>"],
  ['{{ (resources.FromString "../../a.txt" "x").RelPermalink }}', "/blog/a.txt"],
  [
    '{{ (resources.FromString "a.txt" "a" | fingerprint "md5").RelPermalink }}',
    "/blog/a.0cc175b9c0f1b6a831c399e269772661.txt",
  ],
  ['{{ eq (resources.Get "js/a.js") (resources.GetMatch "js/*") }}', "true"],
  ['{{ (((resources.Match "js/*").Mount "/js" ".").Get "./b.js").Content }}', "b()"],
])("%s", async (template, expected) => {
  expect((await render(template, files)).text).toBe(expected);
});

test.each([
  ['{{ resources.Get "nope.css" | minify }}', /page\.html:1.*nil; check that the file exists/],
  ['{{ resources.Match "**/a.*" | resources.Concat "x" }}', /one type, not text\/css and text\/javascript/],
  ['{{ resources.Get "js/a.js" | fingerprint "crc" }}', /md5, sha256, sha384 or sha512/],
  ['{{ resources.Get "Read Me.txt" | minify }}', /cannot minify .*text\/plain/],
  ['{{ resources.Get "js/a.js" | babel }}', /Babel .* Worker cannot run.*commit/],
  ['{{ js.Batch "a" }}', /js\.Batch is not supported/],
])("%s is refused", async (template, message) => {
  await expect(render(template, files)).rejects.toThrow(message);
});

test("matches come in the order in which Hugo walks the project and its theme", async () => {
  const own = ["b.css", "Z.css", "d.js", "c/x.css", "a/y.css"].map((name) => [`assets/${name}`, ""]);
  const theirs = ["aa.css", "b.css", "a/a.css", "b/b.css"].map((name) => [`theme/assets/${name}`, ""]);
  const { text } = await render(
    '{{ range resources.Match "**" }}{{ .Name }} {{ end }}',
    Object.fromEntries([...own, ...theirs]),
  );
  expect(text).toBe("/a/y.css /a/a.css /c/x.css /b/b.css /d.js /b.css /Z.css /aa.css ");
});

test("the integrity value is that of the bytes served, and only the last step is published", async () => {
  const { text, assets, bytes } = await render(linked, files);
  const digest = createHash("sha384")
    .update(await bytes())
    .digest();
  expect(String(await bytes())).toBe("a{color:red}b{top:0}");
  expect(text).toBe(`/blog/all.min.${digest.toString("hex")}.css sha384-${digest.toString("base64")}`);
  expect(assets.size).toBe(1);
});

test("reading a resource does not publish it", async () => {
  expect((await render(`${pipeline}{{ .Content }}{{ end }}`, files)).assets.size).toBe(0);
});

test("a pipeline takes one wait after the file list, and none once its facts are remembered", async () => {
  // As with R2, nothing can be read without a wait.
  const options = { bucket: { ...memoryBucket(), peek: undefined }, facts: new Map() };
  const first = await render(linked, files, options);
  const second = await render(linked, files, options);
  expect([first.rounds, second.rounds]).toEqual([2, 1]);
  expect(second.text).toBe(first.text);
});

test("any bytes survive as text", () => {
  const bytes = Buffer.from(Array.from({ length: 512 }, (_, at) => (at * 7) % 256));
  expect(bytesOfText(textOfBytes(bytes))).toEqual(bytes);
  expect(bytesOfText(`💀${textOfBytes(bytes)}`)).toEqual(Buffer.concat([Buffer.from("💀"), bytes]));
});

test("getJSON and getCSV read the site's files", async () => {
  const template = '{{ (getJSON "in/" "a.json").a }} {{ getCSV ";" "in/a.csv" }} {{ not (getJSON "nope.json") }}';
  expect((await render(template, { "in/a.json": '{"a":"b"}', "in/a.csv": "1;2\n" })).text).toBe("b [[1 2]] true");
});

describe("stored assets", () => {
  const scope = (edition, audience = "public") => ({ edition, audience, stored: new Lru(1e6), shows: () => true });
  const HOME = [0, "/"];
  const both = `${pipeline}{{ .Publish }}{{ end }}{{ (resources.Get "js/a.js").Publish }}`;

  test("a later release finds only those that are fingerprinted", async () => {
    const { storage, assets } = await render(both, files);
    await storeAssets(storage, scope("one"), assets.values(), HOME);
    const found = (release) => Promise.all([...assets.keys()].map((path) => findAsset(storage, scope(release), path)));
    expect((await found("one")).map(({ own, shared }) => own ?? shared)).toMatchObject([...assets.values()]);
    expect((await found("two")).map(({ own, shared }) => (own ?? shared)?.immutable)).toEqual([true, undefined]);
  });

  test("the public finds nothing that was made for the owner", async () => {
    const { storage, assets } = await render(both, files);
    await storeAssets(storage, scope("one", "owner"), assets.values(), HOME);
    for (const path of assets.keys()) {
      expect(await findAsset(storage, scope("one"), path)).toEqual({});
      expect(await findAsset(storage, scope("one", "owner"), path)).not.toEqual({});
    }
  });

  test("nothing is written twice, and a warm isolate does not even read", async () => {
    const { storage, assets } = await render(both, files);
    const calls = [];
    const spy = (method) => (key, bytes) => calls.push(method) && storage.derived[method](key, bytes);
    const watched = { ...storage, derived: { get: spy("get"), put: spy("put") } };
    const warm = scope("one");
    for (const isolate of [warm, warm, scope("one")]) await storeAssets(watched, isolate, assets.values(), HOME);
    expect(calls).toEqual(["get", "get", "put", "put", "get", "get"]);
  });
});

describe("page resources", () => {
  const metadata = fromPlain([
    { src: "b*.TXT", name: "note-:counter", params: { Icon: "pen" } },
    { src: "**", title: "File :counter", params: { by: "me" } },
  ]);
  const names = ["a.txt", "b one.txt", "b2.txt"];
  const bundle = Object.fromEntries(names.map((name) => [`content/p/${name}`, name]));
  const dot = (host) => {
    const content = (name) => host.files.get(`content/p/${name}`);
    const plain = names.map((name) =>
      pageResource(host, { content: content(name), name, target: `p/${name}`, bundle: "/p" }),
    );
    return new Resources(withMetadata(plain, metadata, "content/p/index.md"));
  };

  test("front matter names them, and their first names still find them", async () => {
    const template =
      '{{ range . }}{{ .Name }}|{{ .Title }}|{{ .Params.icon | default "" }};{{ end }}{{ (.Get "b-one.txt").Name }}';
    const { text } = await render(template, bundle, { dot });
    expect(text).toBe("a.txt|File 1|;note-1|File 2|pen;note-2|File 3|pen;note-1");
  });

  test("only what is made from them is published, and it names its bundle", async () => {
    const template = '{{ with .Get "a.txt" }}{{ .RelPermalink }}{{ (resources.Copy "c.txt" .).Publish }}{{ end }}';
    const { text, assets } = await render(template, bundle, { dot });
    expect(text).toBe("/blog/p/a.txt");
    expect([...assets.values()]).toMatchObject([{ path: "c.txt", bundle: "/p" }]);
  });
});
