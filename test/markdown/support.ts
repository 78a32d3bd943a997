import { Markdown } from "../../src/markdown/index.ts";
import { Lru } from "../../src/store/lru.ts";
import { Passes } from "../../src/store/needs.ts";

const off = { enable: false };
const DEFAULTS = {
  highlight: {
    style: "monokai",
    codeFences: true,
    wrapperClass: "highlight",
    noClasses: true,
    lineNos: false,
    lineNumbersInTable: true,
    anchorLineNos: false,
    lineAnchors: "",
    lineNoStart: 1,
    hlLines: "",
    hlInline: false,
    tabWidth: 4,
    guessSyntax: false,
  },
  goldmark: {
    renderer: { hardWraps: false, xhtml: false, unsafe: false },
    parser: {
      autoHeadingID: true,
      autoDefinitionTermID: false,
      autoIDType: "github",
      attribute: { title: true, block: false },
      wrapStandAloneImageWithinParagraph: true,
    },
    extensions: {
      typographer: {
        disable: false,
        leftSingleQuote: "&lsquo;",
        rightSingleQuote: "&rsquo;",
        leftDoubleQuote: "&ldquo;",
        rightDoubleQuote: "&rdquo;",
        enDash: "&ndash;",
        emDash: "&mdash;",
        ellipsis: "&hellip;",
        leftAngleQuote: "&laquo;",
        rightAngleQuote: "&raquo;",
        apostrophe: "&rsquo;",
      },
      footnote: { enable: true, enableAutoIDPrefix: false, backlinkHTML: "&#x21a9;&#xfe0e;" },
      definitionList: true,
      extras: { delete: off, insert: off, mark: off, subscript: off, superscript: off },
      passthrough: { enable: false, delimiters: { inline: [], block: [] } },
      table: true,
      strikethrough: true,
      linkify: true,
      linkifyProtocol: "https",
      taskList: true,
      cjk: { enable: false, eastAsianLineBreaks: false, eastAsianLineBreaksStyle: "simple", escapedSpace: false },
    },
  },
};
const merge = (a, b) =>
  b === undefined
    ? a
    : a?.constructor === Object
      ? Object.fromEntries(Object.keys(a).map((k) => [k, merge(a[k], b[k])]))
      : b;
export const markupConfig = (markup = {}) => merge(DEFAULTS, markup);

const cache = new Lru(50_000_000);

/** Runs work until it has all that it needs. */
export function settle(work) {
  const passes = new Passes(undefined, cache);
  return passes.run(() => work(passes));
}

export function render(source, markup = {}, options = {}) {
  const markdown = new Markdown(markupConfig(markup), { emoji: options.emoji });
  return settle((needs) => markdown.render(markdown.parse(source, needs), { needs, ...options }));
}
