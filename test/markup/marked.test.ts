import { marked, Tokenizer } from "marked";
import { expect, test, vi } from "vitest";
import { render } from "./support.ts";

const unsafe = { goldmark: { renderer: { unsafe: true } } };

test.for([
  ["heading", "## a", "<h2"],
  ["fences", "~~~\na\n~~~", "<pre"],
  ["code", "    a", "<pre"],
  ["hr", "***", "<hr"],
  ["html", "<div\n*a*", "<div"],
  ["table", "a|b\n-|-", "<table"],
  ["codespan", "`a`", "<code"],
  ["tag", "a <b>", "<b>"],
  ["autolink", "<tel:12>", "<a"],
])("marked's %s rule reads %j", async ([rule, source, made]) => {
  expect(await render(source, unsafe)).toContain(made);
  const off = vi.spyOn(Tokenizer.prototype, rule).mockReturnValue(undefined);
  try {
    expect(await render(source, unsafe)).not.toContain(made);
  } finally {
    off.mockRestore();
  }
});

// A row is a rule of Deckle's own, some Markdown, and a part of what Hugo 0.169 writes for it and marked does not.
test.for([
  ["list", "- a\n  \t- b\n", "a\n- b"],
  ["blockquote", "> a\n[^1]: b\n", "<p>a</p>"],
  ["paragraph", "a\n: b\n", "<dt>a</dt>"],
  ["underlined heading", "a | b\n-|-\nc\n===\n", "<p>===</p>"],
  ["table", "b | c\n-|-|-\n", "<th></th>"],
  ["HTML block", "<!a>\nb\n", "&lt;!a&gt;"],
  ["white space", "# a\u00a0\n", "a\u00a0</h1>"],
  ["line break", "a    \nb\n", "a <br>"],
  ["bare link", "http://localhost/a\n", "<p>http://localhost/a"],
  ["strikethrough", "~a~~\n", "<del>a</del>~"],
  ["emphasis", "*a[^*]*\n\n[^*]: b\n", "</sup></em>"],
  ["link", "[a[^1]](b)\n\n[^1]: c\n", "</sup></a>"],
])("the %s rule is needed for %j", async ([, source, written]) => {
  expect(await render(source, unsafe)).toContain(written);
  expect(marked.parse(source)).not.toContain(written);
});

test("a render hook gets a destination as it was written, which marked's link and definition tokens lose", async () => {
  const source = "[a](b\\_c) [d]\n\n[d]: e\\_f\n";
  const hooks = {
    link:
      () =>
      ({ destination }) =>
        destination,
  };
  expect(await render(source, {}, { hooks })).toBe("<p>b\\_c e\\_f</p>\n");
  expect(marked.lexer(source)[0].tokens.flatMap(({ href }) => href ?? [])).toEqual(["b_c", "e_f"]);
});
