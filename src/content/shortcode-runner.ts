import { SiteError } from "../support/error.ts";
import type { ContentHost, ContentTemplate } from "./host.ts";
import type { Locator } from "./position.ts";
import { Shortcode } from "./shortcode.ts";
import type { Call } from "./shortcode-parser.ts";
import { isInline } from "./shortcode-scanner.ts";

/** Names the innermost shortcode that failed, so that those around it add nothing. */
class ShortcodeError extends SiteError {}

/** Executes the shortcodes of one page. */
export class ShortcodeRunner {
  readonly #host: ContentHost;
  readonly #hasRenderHooks: boolean;
  readonly #convert: (text: string) => string;
  readonly #inlineTemplates = new Map<string, ContentTemplate>();
  #running = 0;

  /** `convert` renders text in the page's format. */
  constructor(host: ContentHost, hasRenderHooks: boolean, convert: (text: string) => string) {
    this.#host = host;
    this.#hasRenderHooks = hasRenderHooks;
    this.#convert = convert;
  }

  get isRunning(): boolean {
    return this.#running > 0;
  }

  /** Whether the output goes into the page's Markdown, and not into the HTML that is made from it. */
  runsFirst({ tag }: Call): boolean {
    return tag.isMarkdown && (isInline(tag.name) || !this.#host.shortcode(tag.name)?.isVersion1);
  }

  run(call: Call, locator: Locator, parent: Shortcode | null = null): string {
    const { pass } = this.#host;
    const feedsMarkdown = pass.feedsMarkdown || (this.#hasRenderHooks && call.tag.isMarkdown);
    this.#running++;
    try {
      return pass.within(pass.prepared, feedsMarkdown, () => this.#execute(call, locator, parent));
    } catch (error) {
      if (!(error instanceof SiteError) || error instanceof ShortcodeError) throw error;
      const position = locator.at(call.tag.offset);
      throw new ShortcodeError(`shortcode "${call.tag.name}" failed: ${error.message}`, position, { cause: error });
    } finally {
      this.#running--;
    }
  }

  #execute(call: Call, locator: Locator, parent: Shortcode | null): string {
    const { tag } = call;
    const locate = () => locator.at(tag.offset);
    if (isInline(tag.name) && !this.#host.config.security.enableInlineShortcodes) {
      this.#host.warn(
        `inline shortcode "${tag.name}" is left out; set security.enableInlineShortcodes to run it`,
        locate(),
      );
      return "";
    }
    const dot = new Shortcode(call, this.#host.page, parent, locate);
    const inner = call.inner.map((part) => (part.kind === "call" ? this.run(part, locator, dot) : part.text)).join("");
    const template = this.#template(call, inner);
    dot.inner = inner && tag.isMarkdown && (parent || template.isVersion1) ? this.#convertInner(inner) : inner;
    const output = template.execute(dot);
    return call.indentation && call.inner.length === 0 ? output.replace(/\n(?!$)/g, `\n${call.indentation}`) : output;
  }

  #template({ tag }: Call, inner: string): ContentTemplate {
    if (isInline(tag.name) && tag.kind === "open") {
      this.#inlineTemplates.set(tag.name, this.#host.inlineTemplate(tag.name, inner));
    }
    const template = isInline(tag.name) ? this.#inlineTemplates.get(tag.name) : this.#host.shortcode(tag.name);
    if (!template) throw new SiteError(`"${tag.name}" is used before it is defined; define it earlier on the page`);
    return template;
  }

  /** Text that was written on one line gets no paragraph. */
  #convertInner(inner: string): string {
    const html = this.#convert(inner);
    return inner.includes("\n") ? html : html.replace(/^<p>(.*)<\/p>\n$/, "$1");
  }
}
