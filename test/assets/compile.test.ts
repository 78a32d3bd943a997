import { describe, expect, test } from "vitest";
import { loadSass } from "../../src/assets/toolchain.ts";
import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { memoryBucket } from "../../src/storage/backends/memory.ts";
import { render } from "./render.ts";

const content = async (pipeline, files) => (await render(`{{ (${pipeline}).Content }}`, files)).text.trim();

describe("Sass", () => {
  const sass = (options = "") => `resources.Get "s/main.scss" | toCSS (dict "outputStyle" "compressed" ${options})`;

  test("finds partials, indexes, load paths and files outside assets", async () => {
    const files = {
      "assets/s/main.scss": '@import "parts", "lib", "../../node_modules/far/far"; d { top: (4px/2) }',
      "assets/s/parts/_index.scss": '@import "two words";',
      "assets/s/parts/two words.sass": "a\n  top: 0",
      "vendor/_lib.scss": "b { color: darken(#f00, 10%) }",
      "node_modules/far/far.css": "c { top: 1px }",
    };
    expect(await content(sass('"includePaths" (slice "vendor")'), files)).toBe(
      "a{top:0}b{color:#c00}c{top:1px}d{top:2px}",
    );
  });

  test.each(["libsass", "dartsass"])("the native build and the Worker's give the same bytes for %s", async (name) => {
    const files = {
      "assets/s/main.scss": '@import "b"; a { c { top: 0 } top: (1px/3); color: mix(red, blue, 33%) }',
      "assets/s/_b.scss": "b { top: 0 }",
    };
    const template = `{{ (${sass(`"transpiler" "${name}"`)}).Content }}`;
    expect(await nodeToolchain.sass(name)).toHaveProperty("native");
    const inJavaScript = await render(template, files, { toolchain: { ...nodeToolchain, sass: loadSass } });
    expect((await render(template, files)).text).toBe(inJavaScript.text);
  });

  test("hugo:vars keeps the types of its values", async () => {
    const main =
      '@use "hugo:vars" as v; @use "hugo:vars/phone"; a { top: v.$gap * 2; font: v.$font; content: v.$say; left: phone.$gap }';
    const vars = '"vars" (dict "gap" "2px" "font" "A, B" "say" (css.Quoted "hi") "Phone" (dict "gap" 1))';
    expect(await content(sass(vars), { "assets/s/main.scss": main })).toBe('a{top:4px;font:A, B;content:"hi";left:1}');
  });

  test("each transpiler orders declarations and writes colours in its own way", async () => {
    const files = { "assets/s/main.scss": "a { @media print { top: 1px } top: 0; color: mix(#f00, #00f, 30%) }" };
    expect(await content(sass(), files)).toBe("a{top:0;color:#4d00b3}@media print{a{top:1px}}");
    expect(await content(sass('"transpiler" "dartsass"'), files)).toMatch(/^@media print\{a\{top:1px\}\}a\{top:0;/);
  });

  test("publishes its source map", async () => {
    const template = `{{ (${sass('"enableSourceMap" true "targetPath" "out.css"')}).RelPermalink }}`;
    const { bytes } = await render(template, { "assets/s/main.scss": "a { top: 0 }" });
    expect(String(await bytes("out.css"))).toContain("sourceMappingURL=out.css.map");
    expect(JSON.parse(await bytes("out.css.map")).sources).toEqual(["/assets/s/main.scss"]);
  });

  test("an error names the imported file and its line", async () => {
    const files = { "assets/s/main.scss": '@import "a";', "assets/s/_a.scss": "a {\n  top: $gap;\n}" };
    await expect(content(sass(), files)).rejects.toThrow("assets/s/_a.scss:2:8: Sass: Undefined variable.");
    await expect(content(sass(), { "assets/s/main.scss": '\n@import "gone";' })).rejects.toThrow(
      /main\.scss:2:9: .*"gone"/,
    );
  });

  test("runs again only when what it would import has changed", async () => {
    let runs = 0;
    const toolchain = { ...nodeToolchain, sass: (name) => ++runs && nodeToolchain.sass(name) };
    const options = { bucket: memoryBucket(), toolchain };
    const files = { "assets/s/main.scss": '@import "a";', "assets/s/a.scss": "a { top: 0 }" };
    const release = async (changes) => [
      (await render(`{{ (${sass()}).Content }}`, { ...files, ...changes }, options)).text,
      runs,
    ];
    expect(await release({})).toEqual(["a{top:0}\n", 1]);
    expect(await release({ "content/new.md": "New", "assets/s/unused.scss": "" })).toEqual(["a{top:0}\n", 1]);
    expect(await release({ "assets/s/a.scss": "a { top: 1px }" })).toEqual(["a{top:1px}\n", 2]);
    expect(await release({ "assets/s/_a.scss": "a { top: 2px }" })).toEqual(["a{top:2px}\n", 3]);
    expect(await release({})).toEqual(["a{top:0}\n", 3]);
  });
});

describe("js.Build", () => {
  const build = (options = "") => `resources.Get "js/main.ts" | js.Build (dict "minify" true ${options})`;
  const run = async (main, options, files = {}) => {
    const script = await content(build(options), { "assets/js/main.ts": main, ...files });
    let result: unknown;
    new Function("done", script)((...values) => {
      result = values;
    });
    return result;
  };

  test("bundles TypeScript, params, defines, assets and injected names", async () => {
    const main =
      'import { n } from "@params"; import a from "./a.js"; import b from "lib/b"; done(n as number, a, b, MODE, extra)';
    const files = {
      "assets/js/a.ts": 'export default "a"',
      "assets/lib/b/index.js": 'export default "b"',
      "assets/js/extra.js": 'export const extra = "e"',
    };
    const options = '"params" (dict "n" 1) "defines" (dict "MODE" "true") "inject" (slice "js/extra.js")';
    expect(await run(main, options, files)).toEqual([1, "a", "b", true, "e"]);
  });

  test("finds packages by their exports and main fields, and prefers shims", async () => {
    const main = 'import a from "@s/a/x"; import b from "b"; import c from "c"; done(a, b, c)';
    const files = {
      "node_modules/@s/a/package.json": '{"exports": {"./*": {"require": "./no.js", "import": "./esm/*.js"}}}',
      "node_modules/@s/a/esm/x.js": 'export { default } from "b"',
      "node_modules/@s/a/node_modules/b/index.js": 'export default "inner"',
      "node_modules/b/package.json": '{"main": "lib/b"}',
      "node_modules/b/lib/b.js": 'module.exports = "outer"',
      "assets/js/shim.js": 'export default "shim"',
    };
    expect(await run(main, '"shims" (dict "c" "js/shim.js")', files)).toEqual(["inner", "outer", "shim"]);
  });

  test("leaves externals, in the format asked for, with a linked source map", async () => {
    const template = `{{ (${build('"format" "esm" "externals" (slice "far") "sourceMap" "linked"')}).RelPermalink }}`;
    const { text, bytes } = await render(template, { "assets/js/main.ts": 'import "far/away"' });
    expect(text).toBe("/blog/js/main.js");
    expect(String(await bytes("js/main.js"))).toBe('import"far/away";\n//# sourceMappingURL=main.js.map\n');
    expect(JSON.parse(await bytes("js/main.js.map")).version).toBe(3);
  });

  test("errors name the file and line", async () => {
    await expect(run('import "./a"', "", { "assets/js/a.js": "\nlet = = 1" })).rejects.toThrow(
      "assets/js/a.js:2:7: Unexpected",
    );
    await expect(run('\nimport "gone"')).rejects.toThrow('assets/js/main.ts:2:8: cannot find "gone"');
    await expect(run("", '"format" "umd"')).rejects.toThrow("format must be one of iife, esm, cjs");
  });
});

test("css.Build lists the files that it publishes", async () => {
  const files = { "assets/a.css": "a { background: url(b.png) }", "assets/b.png": "image" };
  const built = '(resources.Get "a.css" | css.Build (dict "sourceMap" "external"))';
  const { text } = await render(
    `{{ range ${built}.Data.Artifacts }}{{ .RelPermalink }} {{ .MediaType }},{{ end }}`,
    files,
  );
  expect(text).toMatch(/^\/blog\/a.css.map application\/source-map,\/blog\/b-\w+.png image\/png,$/);
});

test("LibSass's precision rounds numbers, and nothing in strings", async () => {
  const files = { "assets/a.scss": '.a { top: (2px/3); content: " 0.12345" }' };
  const options = '(dict "precision" 3 "outputStyle" "compressed")';
  expect(await content(`resources.Get "a.scss" | toCSS ${options}`, files)).toBe('.a{top:0.667px;content:" 0.12345"}');
});

test("under LibSass an import of plain CSS stays where it is", async () => {
  const files = { "assets/a.scss": 'a { top: 0 }\n@import "b.css";' };
  expect(await content('resources.Get "a.scss" | toCSS', files)).toMatch(/^a \{.*\}\s+@import "b.css";$/s);
});

test("css.Build links its source map by name", async () => {
  const pipeline = 'resources.Get "css/a.css" | css.Build (dict "sourceMap" "linked")';
  expect(await content(pipeline, { "assets/css/a.css": "a { top: 0 }" })).toContain("sourceMappingURL=a.css.map */");
});

test("css.Build inlines imports, vars and resources, and publishes the files that it links", async () => {
  const files = {
    "assets/css/main.css": '@import "hugo:vars"; @import "a.css" print; @import "made.css";',
    "assets/css/a.css": "@font-face { src: url(../f.woff2?v=2) }",
    "assets/f.woff2": "font",
  };
  const made = '(slice (resources.FromString "made.css" "b { top: 0 }"))';
  const options = `dict "minify" true "vars" (dict "gap" "2px") "importContext" ${made}`;
  const { text, bytes } = await render(`{{ (resources.Get "css/main.css" | css.Build (${options})).Content }}`, files);
  const font = /f-\w+\.woff2/.exec(text)[0];
  expect(text).toBe(`:root{--gap: 2px}@media print{@font-face{src:url("/blog/css/${font}?v=2")}}b{top:0}\n`);
  expect(String(await bytes(`css/${font}`))).toBe("font");
});
