import { expect, test } from "vitest";
import { GoObject } from "../../src/go/values/value.ts";
import { render } from "./render.ts";

function filesOf(texts) {
  const get = (path) => (path in texts ? { path, ref: ["", 0, texts[path].length] } : undefined);
  const children = (folder) => {
    const prefix = folder && `${folder}/`;
    const inside = Object.keys(texts).filter((path) => path.startsWith(prefix));
    return [...new Set(inside.map((path) => path.slice(prefix.length).split("/")[0]))].map((name) => ({ name }));
  };
  return { get, children, read: ({ path }) => new TextEncoder().encode(texts[path]) };
}

const site = {
  files: filesOf({ "a.txt": "root", "docs/b.md": "mounted", "docs/sub/c.md": "" }),
  modules: [],
  mounts: [{ component: "content", source: "docs", target: "manual" }],
};

test.each([
  ['{{ readFile "/a.txt" }} {{ readFile "manual/b.md" }} [{{ readFile "none" }}]', "root mounted []"],
  [
    '{{ fileExists "docs" }} {{ fileExists "b.md" }} {{ fileExists "" }} {{ (os.Stat "a.txt").Size }}',
    "true false false 4",
  ],
  ['{{ range readDir "docs/" }}{{ .Name }}:{{ .IsDir }} {{ end }}', "b.md:false sub:true "],
  ['[{{ getenv "HUGO_ANYTHING" }}]', "[]"],
])("%s", async (source, expected) => expect(await render(source, site)).toBe(expected));

test("errors and warnings reach the host unless their id is ignored", async () => {
  const log = [];
  const host = { fail: (text) => log.push(`E ${text}`), warn: (text) => log.push(`W ${text}`) };
  const source = '{{ errorf "a%d" 1 }}{{ warnf "b" }}{{ erroridf "Quiet" "c" }}{{ warnidf "loud" "d" }}';
  expect(await render(source, host)).toBe("");
  expect(log).toEqual(["E a1", "W b", expect.stringMatching(/^W d\n.*"loud" to ignoreLogs/)]);
});

test("partials, Markdown, links and globals come from the host", async () => {
  class Page extends GoObject {
    RelRef(options) {
      return `/${options.get("path")}/`;
    }
  }
  const host = {
    page: new Page(),
    site: new Map([["Title", "T"]]),
    partial: (name, dot) => [name, dot],
    partialCached: (_name, _dot, variants) => variants,
    markdownify: (text) => `<em>${text}</em>`,
    templateExists: (name) => name === "a",
  };
  const source = `{{ partial "a" 1 }} {{ partialCached "a" 1 2 3 }} {{ markdownify "x" }} {{ relref page "b" }}
{{ site.Title }} {{ templates.Exists "a" }} {{ templates.Current.Name }} {{ len templates.Current.Ancestors }}`;
  expect(await render(source, { ...host, escapes: true })).toBe("[a 1] [2 3] <em>x</em> /b/\nT true test.html 0");
});

test("an OpenAPI document answers to Go's field names, and follows references", async () => {
  const dot = `info: {title: Pets}
paths: {/pets: {get: {operationId: list, parameters: [{$ref: "#/components/parameters/limit"}]}}}
components: {parameters: {limit: {name: max}}}`;
  const source = `{{ $api := openapi3.Unmarshal . }}{{ $api.Info.Title }}{{ range $path, $item := $api.Paths.Map }}
{{- range $method, $_ := $item.Operations }} {{ $method }} {{ $path }} {{ .OperationID }} {{ (index .Parameters 0).Value.Name }}{{ end }}{{ end }}`;
  expect(await render(source, { dot })).toBe("Pets GET /pets list max");
});
