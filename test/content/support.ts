import { ContentPass, PageContent } from "../../src/content/index.ts";
import { functions } from "../../src/functions/index.ts";
import { Program, parse, TemplateState } from "../../src/go/template/index.ts";
import { GoObject, html } from "../../src/go/values/value.ts";
import { formatNamed } from "../../src/markup/format.ts";
import { configOf } from "../config/site-files.ts";
import { settle } from "../markup/support.ts";

/** As much of a page as shows its text. */
class Page extends GoObject {
  typeName = "Page";

  constructor(path, pages) {
    super();
    this.Path = () => path;
    this.GetPage = (other) => pages.get(other);
  }

  Content = () => html(this.text.content);
  Summary = () => html(this.text.summary.text);
  SummaryType = () => this.text.summary.type;
  Truncated = () => this.text.truncated;
  ContentWithoutSummary = () => html(this.text.contentWithoutSummary);
  WordCount = () => this.text.wordCount;
  FuzzyWordCount = () => this.text.fuzzyWordCount;
  ReadingTime = () => this.text.readingTime;
  Len = () => this.text.len;
  TableOfContents = () => html(this.text.tableOfContents);
  Fragments = () => this.text.fragments;
  HasShortcode = (name) => this.text.hasShortcode(name);
  RenderShortcodes = () => html(this.text.renderShortcodes());
  RenderString = (text) => html(this.text.renderString(text.text ?? text));
}

/** Runs a layout on the page /a, whose text follows two lines of front matter. `other` is the text of /b. */
export function render(text, { layout = "{{ .Content }}", templates = {}, config = "", other = "", ...source } = {}) {
  const site = configOf(config).defaultSite;
  return settle((needs) => {
    const context = { templateState: new TemplateState(), config: site, needs };
    const compile = (file, code, escapes = true) => {
      if (code === undefined) return undefined;
      const { root, usesInner } = parse(code, file);
      const program = new Program(root, { escape: escapes, functions, lookup: () => undefined });
      return { usesInner, execute: (dot) => program.execute(dot, context).text };
    };
    const pages = new Map();
    const host = {
      config: site,
      needs,
      warn() {},
      pass: new ContentPass(),
      pageAt: (path) => pages.get(path),
      shortcode: (name) => compile(`${name}.html`, templates[name]),
      hook: (kind) => compile(`render-${kind}.html`, templates[`render-${kind}`]),
      inStage: (_, work) => work(),
      inlineTemplate: (name, code) => compile(name, code, false),
    };
    for (const [path, own] of Object.entries({ "/a": { text, ...source }, "/b": { text: other } })) {
      const page = new Page(path, pages);
      const defaults = { file: `content${path}.md`, firstLine: 3, format: formatNamed(own.markup ?? "markdown") };
      page.text = new PageContent({ ...defaults, ...own }, { ...host, page });
      pages.set(path, page);
    }
    return compile("page.html", layout).execute(pages.get("/a"));
  });
}
