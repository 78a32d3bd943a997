import { SiteError } from "../support/error.ts";
import type { PlaceholderText } from "./placeholder-text.ts";

const MAX_DEPTH = 50;

/** What the pages of one pass share, since a shortcode on one page may bring in the text of another. */
export class ContentPass {
  /** The page's text that is being put together, in which included pages leave their placeholders. */
  prepared: PlaceholderText | undefined;
  /** Whether the output of the shortcode that is running will be rendered as Markdown. */
  feedsMarkdown = false;
  #depth = 0;

  within<T>(prepared: PlaceholderText | undefined, feedsMarkdown: boolean, work: () => T): T {
    const outer = { prepared: this.prepared, feedsMarkdown: this.feedsMarkdown };
    Object.assign(this, { prepared, feedsMarkdown });
    try {
      return work();
    } finally {
      Object.assign(this, outer);
    }
  }

  /** Guards work through which text can come to include itself. */
  nested<T>(file: string, work: () => T): T {
    if (this.#depth >= MAX_DEPTH) {
      const reason = `text is rendered within text more than ${MAX_DEPTH} deep; look for a page, shortcode or render hook that includes itself`;
      throw new SiteError(reason, { file });
    }
    this.#depth++;
    try {
      return work();
    } finally {
      this.#depth--;
    }
  }
}
