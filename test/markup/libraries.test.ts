import { describe, expect, test } from "vitest";
import {
  anchorize,
  canHighlight,
  emojify,
  highlight,
  highlightCodeBlock,
  styleSheet,
  toMath,
} from "../../src/markup/markdown/index.ts";
import { markupConfig, render, settle } from "./support.ts";

const config = markupConfig({ highlight: { noClasses: false } }).highlight;
const colour = (code, language, options = "") => settle((needs) => highlight(code, language, options, config, needs));

describe("highlighting", () => {
  test("tokens get Chroma's classes, under any of a language's names", async () => {
    expect(await colour('func f() { "a" }', "Golang")).toMatch(/"kd">func<.*"nf">f<.*"s">&#34;a&#34;</);
    expect(["yml", "C++", "txt", "main.go", "nope", "", "constructor"].filter(canHighlight)).toEqual([
      "yml",
      "C++",
      "txt",
      "main.go",
    ]);
  });

  test("a pass that waits for a grammar asks for it and goes on", () => {
    const asked = [];
    const html = highlight("if a", "py", "", config, { want: (need) => void asked.push(need.key) });
    expect(asked).toEqual(["markdown:grammar:python"]);
    expect(html).toContain('<span class="cl">if a</span>');
  });

  test("a very long line is left without colour", async () => {
    expect(await colour("if ".repeat(1000), "go")).not.toContain('class="k"');
  });

  test("options override those of a code block", async () => {
    const block = {
      type: "go",
      inner: "a",
      ordinal: 0,
      attributes: new Map(),
      options: new Map([["linenos", "inline"]]),
    };
    const options = Object.entries({ lineNos: false, type: "text" });
    const { inner } = await settle((needs) => highlightCodeBlock(block, options, config, needs));
    expect(inner).toBe('<span class="line"><span class="cl">a</span></span>');
  });

  test("bad options are named", async () => {
    await expect(colour("a", "go", "linenos")).rejects.toThrow('invalid highlight option "linenos"');
    await expect(colour("a", "go", "tabwidth=wide")).rejects.toThrow("tabwidth must be a whole number");
  });

  test("a style's CSS, in the mode asked for", async () => {
    const sheet = (options) => settle((needs) => styleSheet(options, needs));
    expect(await sheet({ style: "monokai" })).toContain("/* Keyword */ .chroma .k { color:#66d9ef }\n");
    const dark = await sheet({
      style: "github",
      mode: "dark",
      modeSelector: true,
      omitClassComments: true,
      highlightStyle: "bg:#001122",
    });
    expect(dark).toContain("\n.dark .chroma .hl { background-color:#012 }\n");
    await expect(sheet({ style: "nope" })).rejects.toThrow("invalid style: nope");
    await expect(sheet({ style: "vim", mode: "light" })).rejects.toThrow('does not have a "light" mode');
  });
});

describe("math", () => {
  const math = (expression, options = {}, warn = undefined) =>
    settle((needs) => toMath(expression, options, needs, warn));

  test("is MathML unless HTML is asked for, and knows chemistry", async () => {
    expect(await math("x^2")).toMatch(/^<span class="katex"><math .*<msup><mi>x<\/mi><mn>2<\/mn><\/msup>/);
    expect(await math("\\ce{H2O}", { output: "html", displayMode: true })).toMatch(/^<span class="katex-display">/);
  });

  test("faults are errors or warnings, as the options say", async () => {
    await expect(math("\\nope")).rejects.toThrow("Undefined control sequence");
    await expect(math("é")).rejects.toThrow("unicodeTextInMathMode");
    const warnings = [];
    await math("é", { strict: "warn" }, (message) => warnings.push(message));
    expect(warnings).toEqual([expect.stringContaining("unicodeTextInMathMode")]);
  });
});

test("emoji names are replaced in text, and in Markdown when that is on", async () => {
  expect(await settle((needs) => emojify("10:30:smile::+1: :constructor:", needs))).toBe("10:30😄👍 :constructor:");
  expect(await render(":smile: `:smile:`", {}, { emoji: true })).toBe("<p>&#x1f604; <code>:smile:</code></p>\n");
  expect(await render(":smile:")).toBe("<p>:smile:</p>\n");
});

test("anchorize keeps letters of any script", () => {
  expect(anchorize(" ΟΔΟΣ, 中 & b_c ")).toBe("οδοσ-中--b_c");
});
