import { Params } from "../go/values/value.ts";
import { Setting } from "./settings.ts";
import type {
  AsciiDocConfig,
  Delimiters,
  GoldmarkConfig,
  HighlightConfig,
  MarkupConfig,
  UseEmbedded,
} from "./types.ts";

const HIGHLIGHT = {
  style: "monokai",
  codeFences: true,
  wrapperClass: "highlight",
  noClasses: true,
  lineNumbersInTable: true,
  anchorLineNos: false,
  lineAnchors: "",
  lineNoStart: 1,
  tabWidth: 4,
  guessSyntax: false,
};

const TYPOGRAPHER = {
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
};

const OFF = { enable: false };

const EXTENSIONS = {
  definitionList: true,
  extras: { delete: OFF, insert: OFF, mark: OFF, subscript: OFF, superscript: OFF },
  table: true,
  strikethrough: true,
  linkify: true,
  linkifyProtocol: "https",
  taskList: true,
  cjk: { enable: false, eastAsianLineBreaks: false, eastAsianLineBreaksStyle: "simple", escapedSpace: false },
};

const ATTRIBUTE = { title: true, block: false };

const FOOTNOTE = { enable: true, enableAutoIDPrefix: false, backlinkHTML: "&#x21a9;&#xfe0e;" };

function overlayHighlight(setting: Setting, below: HighlightConfig): HighlightConfig {
  const { lineNos, hlLines, hlInline, ...plain } = below;
  const numbers = setting.at("lineNos");
  const placed = numbers.value === "table" || numbers.value === "inline";
  return {
    ...setting.over(plain),
    ...(placed && { lineNumbersInTable: numbers.value === "table" }),
    lineNos: placed || numbers.flag(lineNos),
    hlLines: setting.at("hl_lines").texts([hlLines]).join(" "),
    hlInline: setting.at("hl_inline").flag(hlInline),
  };
}

/** The old Pygments settings count where the new ones are at their defaults. */
function decodeHighlight(root: Setting): HighlightConfig {
  const defaults = { ...HIGHLIGHT, lineNos: false, hlLines: "", hlInline: false };
  const own = overlayHighlight(root.at("markup.highlight"), defaults);
  const options = root.at("pygmentsOptions");
  const pairs = options
    .text()
    .split(",")
    .map((pair) => pair.split("=").map((part) => part.trim()));
  return overlayHighlight(new Setting(new Params(pairs.map(([key = "", value = ""]) => [key, value])), options.keys), {
    ...own,
    style: own.style === HIGHLIGHT.style ? root.at("pygmentsStyle").text() || own.style : own.style,
    noClasses: own.noClasses && !root.at("pygmentsUseClasses").flag(),
    codeFences: own.codeFences && root.at("pygmentsCodeFences").flag(true),
    guessSyntax: own.guessSyntax || root.at("pygmentsCodeFencesGuessSyntax").flag(),
  });
}

function decodeDelimiters(setting: Setting): Delimiters {
  return setting.items().map((pair) => {
    const [open, close, ...more] = pair.texts();
    if (open && close && more.length === 0) return [open, close];
    throw setting.error('must be a list of pairs, such as [["$$", "$$"]]');
  });
}

/** Some tables were once plain switches. */
function tableOrSwitch<Shape extends object>(setting: Setting, defaults: Shape, off: NoInfer<Partial<Shape>>): Shape {
  if (setting.isTable) return setting.over(defaults);
  return setting.flag(true) ? defaults : { ...defaults, ...off };
}

function decodeUseEmbedded(hook: Setting, sharesResources: boolean): { useEmbedded: UseEmbedded } {
  const old = hook.at("enableDefault");
  if (old.isSet) return { useEmbedded: old.flag() ? "fallback" : "never" };
  const useEmbedded = hook.at("useEmbedded").strictChoice("auto", "always", "fallback", "never");
  return { useEmbedded: useEmbedded === "auto" && sharesResources ? "fallback" : useEmbedded };
}

function decodeGoldmark(goldmark: Setting, hasLanguagesOnOneHost: boolean): GoldmarkConfig {
  const parser = goldmark.at("parser");
  const extensions = goldmark.at("extensions");
  const plainExtensions = extensions.over(EXTENSIONS);
  const duplicateResourceFiles = goldmark.at("duplicateResourceFiles").flag();
  const sharesResources = hasLanguagesOnOneHost && !duplicateResourceFiles;
  return {
    renderer: goldmark.at("renderer").over({ hardWraps: false, xhtml: false, unsafe: false }),
    parser: {
      ...parser.over({ autoHeadingID: true, wrapStandAloneImageWithinParagraph: true }),
      autoDefinitionTermID: parser.at("autoDefinitionTermID").flag() && plainExtensions.definitionList,
      autoIDType: parser
        .at("autoHeadingIDType")
        .or(parser.at("autoIDType"))
        .choice("github", "github-ascii", "blackfriday"),
      attribute: tableOrSwitch(parser.at("attribute"), ATTRIBUTE, { title: false }),
    },
    extensions: {
      ...plainExtensions,
      typographer: tableOrSwitch(extensions.at("typographer"), TYPOGRAPHER, { disable: true }),
      footnote: tableOrSwitch(extensions.at("footnote"), FOOTNOTE, OFF),
      passthrough: {
        ...extensions.at("passthrough").over(OFF),
        delimiters: {
          inline: decodeDelimiters(extensions.at("passthrough.delimiters.inline")),
          block: decodeDelimiters(extensions.at("passthrough.delimiters.block")),
        },
      },
    },
    duplicateResourceFiles,
    renderHooks: {
      image: decodeUseEmbedded(goldmark.at("renderHooks.image"), sharesResources),
      link: decodeUseEmbedded(goldmark.at("renderHooks.link"), sharesResources),
    },
  };
}

function decodeAsciiDoc(setting: Setting): AsciiDocConfig {
  const readValue = (one: Setting) => (typeof one.value === "boolean" ? one.value && "" : one.text());
  const attributes = Object.fromEntries(
    setting
      .at("attributes")
      .entries()
      .map((one) => [one.name, readValue(one)]),
  );
  const defaults = {
    extensions: [],
    noHeaderOrFooter: true,
    preserveTOC: false,
    sectionNumbers: false,
    workingFolderCurrent: false,
  };
  return { ...setting.over(defaults), attributes };
}

export function decodeMarkup(root: Setting, hasLanguagesOnOneHost: boolean): MarkupConfig {
  const markup = root.at("markup");
  return {
    highlight: decodeHighlight(root),
    tableOfContents: markup.at("tableOfContents").over({ startLevel: 2, endLevel: 3, ordered: false }),
    goldmark: decodeGoldmark(markup.at("goldmark"), hasLanguagesOnOneHost),
    asciidocExt: decodeAsciiDoc(markup.at("asciidocExt")),
  };
}
