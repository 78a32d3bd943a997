import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkFunctions, parse, usedNames } from "../../../src/go/template/index.ts";
import { GoObject } from "../../../src/go/values/value.ts";
import { pending, SiteError } from "../../../src/support/error.ts";
import { execute, page, text } from "./run.ts";

class Post extends GoObject {
  typeName = "post";
  Title = "Hello";
  secret = "hidden";
  Greet(name) {
    return `${this.Title}, ${name}`;
  }
}

const data = { post: new Post(), map: { b: 2, a: 1 }, list: ["x", "y", "z"], empty: [] };

test.each([
  ["a {{- 1 -}} b {{/* c */}} {{- /* d */ -}} e {{-1}}", "a1b e -1"],
  [
    "{{ 0x1F }} {{ 017 }} {{ 1_000 }} {{ 1e3 }} {{ .5 }} {{ 'a' }} {{ 0x1p4 }} {{ 1e8 }}",
    "31 15 1000 1000 0.5 97 16 1e+08",
  ],
  ['{{ "a\\tb\\u00e9\\xc3\\xa9}}" }}{{ `\\n` }}', "a\tbéé}}\\n"],
  [
    '{{ .post.Title }}|{{ .post.Greet "you" }}|{{ "me" | .post.Greet | strings.ToUpper }}',
    "Hello|Hello, you|HELLO, ME",
  ],
  ["{{ .none }} {{ .none.deeper }} {{ (.map).a }}", "<no value> <no value> 1"],
  [
    "{{ $x := 1 }}{{ if true }}{{ $x := add $x 1 }}{{ $x }}{{ end }}{{ $x }}{{ with 5 }}{{ $x = . }}{{ end }}{{ $x }}",
    "215",
  ],
  ["{{ range $k, $v := .map }}{{ $k }}={{ $v }};{{ end }}{{ range 3 }}{{ . }}{{ end }}", "a=1;b=2;012"],
  ["{{ if false }}{{ $x = add $x 1 }}{{ end }}a", "a"],
  ["{{ range 9223372036854775807 }}{{ . }}{{ break }}{{ end }}", "0"],
  ["{{ range .empty }}a{{ else }}b{{ end }}{{ range .none }}a{{ else }}c{{ end }}", "bc"],
  ["{{ range 9 }}{{ if eq . 1 }}{{ continue }}{{ else if eq . 3 }}{{ break }}{{ end }}{{ . }}{{ end }}", "02"],
  ["{{ with .empty }}a{{ else with .map.b }}{{ . }}{{ $.map.a }}{{ else }}c{{ end }}", "21"],
  ['{{ or 0 "" "a" fail }} {{ and 1 0 fail }} {{ 2 | and 1 }} {{ not .empty }}', "a 0 2 true"],
  [
    '{{ len "é" }} {{ len .map }} {{ html "<\'" }} {{ js "<\'" }} {{ urlquery "a b&" }}',
    "2 2 &lt;&#39; \\u003C\\' a+b%26",
  ],
  ['{{ define "a" }}[{{ $ }}]{{ end }}{{ template "a" 1 }}{{ block "b" 2 }}({{ . }}){{ end }}', "[1](2)"],
  ['{{ $s := strings }}{{ $s.ToUpper "a" }}', "A"],
  ["{{ (try fail).Err.Cause }} {{ (try (add 1 2)).Value }}", "it broke 3"],
  ['{{ define "a" }}1{{ return }}2{{ end }}{{ template "a" }}3{{ range 2 }}{{ return }}{{ end }}4', "13"],
  ["{{ if false }}{{ $never = 1 }}{{ nothing }}{{ end }}ok", "ok"],
])("%s", (source, expected) => expect(text(source, data)).toBe(expected));

test.each([
  ["{{ return add 1 2 }}", 3],
  ["{{ 4 | return }}", 4],
  ["{{ or 0 (return 5) }}{{ fail }}", 5],
  ['{{ define "a" }}{{ return nil }}{{ end }}{{ template "a" }}{{ fail }}', null],
  ["{{ if false }}{{ return 1 }}{{ end }}", undefined],
])("%s returns %s", (source, expected) => expect(execute(source).returned).toBe(expected));

describe("with partial", () => {
  const partials = `{{ define "bold" }}<b>{{ inner . }}</b>{{ end }}{{ define "plain" }}p{{ end -}}
    {{ define "sum" }}{{ return add (inner 1) (inner 2) }}{{ end }}`;
  test.each([
    ['{{ with partial "bold" "<" }}{{ with partial "bold" . }}{{ . }}!{{ end }}{{ end }}', "<b><b>&lt;!</b></b>"],
    ['{{ with partial "plain" 1 }}[{{ . }}]{{ end }}', "[p]"],
    ['{{ with partial "sum" 0 }}{{ return add . 10 }}{{ end }}', "23"],
  ])("%s", (source, expected) => expect(page(partials + source)).toBe(expected));
});

test("a deferred block runs when the host says, with its data", () => {
  const deferred = [];
  const context = { defer: (key, run) => `@${deferred.push({ key, run })}` };
  const source = "a{{ with (templates.Defer .) }}{{ . }}!{{ end }}b";
  expect(execute(source, { dot: { key: "k", data: 7 }, context }).text).toBe("a@1b");
  expect(deferred[0].key).toContain("k");
  expect(deferred[0].run()).toBe("7!");
});

test("try lets a wait for storage through", () => {
  const wait = () => {
    throw pending;
  };
  expect(() => execute("{{ try wait }}", { functions: { wait } })).toThrow(pending);
});

test.each([
  ["a\n {{ fail }}", "t.html:2:5: fail: it broke"],
  ["{{ .post.Titel }}", "did you mean .Title?"],
  ["{{ .post.secret }}", "can't evaluate field secret in type post"],
  ["{{ .post.constructor }}", "can't evaluate field constructor"],
  ["{{ .list.length }}", "can't evaluate field length in type []string"],
  ["{{ .post.Greet }}", "needs at least 1 argument, but got 0"],
  ["{{ add 1 }}", "add: needs at least 2 arguments, but got 1"],
  ["\n{{ if 1 }}", "t.html:2:4: this if is never closed"],
  ["{{ end }}", "nothing is open here"],
  ["{{ $x }}", "undefined variable $x"],
  ['{{ "a }}', "unterminated string"],
  ["{{ break }}", "outside any {{ range }}"],
  ['{{ range "a" }}{{ end }}', "range needs a list"],
  ['{{ template "none" }}', 'there is no template "none"'],
  ["{{ range 99999999999 }}{{ end }}", "more than 10000000 loop turns"],
  ['{{ define "a" }}{{ partial "a" . }}{{ end }}{{ partial "a" . }}', "more than 250 deep"],
  ['{{ $s := "ab" }}{{ range 99 }}{{ $s = print $s $s }}{{ end }}', "more than 48000000 characters"],
  [`{{ ${"(".repeat(9999)} }}`, "nest more than 500 deep"],
])("fault %#", (source, message) => expect(() => text(source, data)).toThrow(message));

test("tells the host what a template needs", () => {
  const facts = (source) => parse(source, "t.html");
  expect(facts("{{ with (trim $.Inner) }}{{ end }}").usesInner).toBe(true);
  expect(facts(".Inner {{ templates.Inner }}").usesInner).toBe(false);
  expect(usedNames(facts("{{ .Site.Author }}")).at(-1)).toMatchObject({ name: "Author", receiver: "Site" });
  const table = new Map([["lower"], ["strings.ToLower"]]);
  expect(() => checkFunctions(facts("{{ strings.Newer }}{{ lowr . }}"), table)).toThrow(/1:23: .*did you mean "lower"/);
});

test("any source runs, or fails with a position", () => {
  const pieces =
    '{{ }} {{- -}} if else end range with define "a" $ $x := = | ( ) . .a 1 , /* */ \' ` <a <script> list'.split(" ");
  const sources = fc.array(fc.constantFrom(...pieces, " ", "{{ ", " }}"), { maxLength: 16 }).map((all) => all.join(""));
  const isSound = (source) => {
    try {
      return typeof page(source) === "string";
    } catch (error) {
      return error instanceof SiteError && error.position.line === 1 && !(error.cause instanceof TypeError);
    }
  };
  fc.assert(fc.property(sources, isSound), { seed: 1, numRuns: 2000 });
});

test("a layout needs a base if it begins with a definition", () => {
  const texts = [
    '{{ define "a" }}',
    '\n{{- /* }} */ -}} {{/* b */}}{{- define "a" }}',
    'x{{ define "a" }}',
    '{{/* a */}}x{{/* b */}}{{ define "a" }}',
  ];
  expect(texts.map((text) => parse(`${text}{{ end }}`, "t.html").startsWithDefine)).toEqual([true, true, false, false]);
});
