import type { HighlightConfig } from "../../config/types.ts";
import { escapeHtml as escapeCode } from "../../go/text/html-escape.ts";
import type { Needs } from "../../passes/needs.ts";
import { attributeText, NO_ATTRIBUTES, writeAttributes } from "../markdown/attributes.ts";
import { escapeHtml } from "../markdown/escape.ts";
import type { Attributes, CodeBlockData } from "../markdown/hooks.ts";
import { codeTags, format } from "./format.ts";
import { findLanguage, guessLanguage } from "./languages.ts";
import { type HighlightOptions, type Settings, withOptions } from "./options.ts";
import { findStyle } from "./styles.ts";
import { tokenize } from "./tokenize.ts";

export interface Highlighted {
  readonly wrapped: string;
  /** Without the elements around the lines. */
  readonly inner: string;
}

function run(given: Settings, attributes: Attributes, needs: Needs): Highlighted {
  const guessed = given.guessSyntax && findLanguage(given.type) === undefined;
  const settings = guessed ? { ...given, type: guessLanguage(given.code) } : given;
  const grammar = findLanguage(settings.type) ?? (guessed ? "" : undefined);
  if (grammar === undefined) {
    const [open, close] = codeTags(settings, "");
    const inner = escapeCode(settings.code);
    const wrapped = open + inner + close;
    return { wrapped, inner: settings.hlInline ? wrapped : inner };
  }
  const style = settings.noClasses ? findStyle(settings.style, needs) : undefined;
  const { wrapped, inner } = format(tokenize(settings.code, grammar, needs), settings, style);
  if (settings.hlInline) return { wrapped, inner: wrapped };
  const classes = attributes.has("class") ? ` ${attributeText(attributes.get("class"))}` : "";
  const rest = writeAttributes([...attributes].filter(([name]) => name !== "class"));
  return { wrapped: `<div class="${escapeHtml(settings.wrapperClass + classes)}"${rest}>${wrapped}</div>`, inner };
}

/** Hugo's `highlight`. Code has no colour in a pass that still waits for its grammar. */
export function highlight(
  code: string,
  language: string,
  options: HighlightOptions | undefined,
  config: HighlightConfig,
  needs: Needs,
): string {
  return run(withOptions({ ...config, type: language, code }, options), NO_ATTRIBUTES, needs).wrapped;
}

/** Hugo's `transform.HighlightCodeBlock`. The options override those of the block. */
export function highlightCodeBlock(
  block: Pick<CodeBlockData, "type" | "inner" | "options" | "attributes" | "ordinal">,
  options: HighlightOptions | undefined,
  config: HighlightConfig,
  needs: Needs,
): Highlighted {
  const own = withOptions({ ...config, type: block.type, code: block.inner }, block.options);
  const settings = withOptions(own, options);
  return run({ ...settings, lineAnchors: settings.lineAnchors || `hl-${block.ordinal}` }, block.attributes, needs);
}

/** A fenced block that no hook takes. */
export function highlightFence(block: CodeBlockData, config: HighlightConfig, needs: Needs): string {
  return highlightCodeBlock({ ...block, inner: block.inner && `${block.inner}\n` }, undefined, config, needs).wrapped;
}
