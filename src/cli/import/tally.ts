import type { Post } from "../../import/post.ts";
import type { Blog } from "../../import/types.ts";
import { count } from "../terminal.ts";

/** Up to this many skipped items of a feed are easier read by name than in a table. */
const FEW = 10;

export class Counts extends Map<string, number> {
  add(what: string, amount = 1): void {
    if (amount > 0) this.set(what, (this.get(what) ?? 0) + amount);
  }

  get total(): number {
    return this.values().reduce((sum, amount) => sum + amount, 0);
  }

  describe(heading: string): string[] {
    const rows = [...this].map(([what, amount]) => `${amount.toLocaleString("en").padStart(8)}  ${what}`);
    return rows.length > 0 ? [heading, ...rows] : [];
  }
}

/** What came in, and what did not and why. */
export class Tally {
  readonly written = { post: 0, page: 0 };
  readonly hidden = new Counts();
  readonly skipped = new Counts();
  readonly notPosts = new Counts();
  readonly media = { brought: 0, left: 0, failed: new Counts() };

  wrote({ item, status, omitted }: Post): void {
    this.written[item.kind]++;
    if (status !== "public") this.hidden.add(status === "draft" ? "drafts" : status);
    for (const what of omitted) this.notPosts.add(what);
  }

  describe({ platform }: Blog, content: string): string[] {
    const { written, skipped, media } = this;
    const pages = written.page > 0 ? ` and ${count(written.page, "page")}` : "";
    const origin = platform ? ` from ${platform}` : "";
    const rest = skipped.total > 0 ? `, and skipped ${skipped.total.toLocaleString("en")}` : "";
    return [
      `Imported ${count(written.post, "post")}${pages}${origin} into ${content}${rest}.`,
      ...this.hidden.describe("Of those, hidden from the public:"),
      ...(platform || skipped.total > FEW ? skipped.describe("Skipped:") : []),
      ...this.notPosts.describe("Not posts, and left out:"),
      ...(media.brought > 0 ? [`Brought in ${count(media.brought, "media file")}.`] : []),
      ...media.failed.describe("Media that stays where it was. The same command tries again:"),
      ...(media.left > 0
        ? [
            `Left ${count(media.left, "media file")} on the old host or in the archive. Import again with --media to bring them in.`,
          ]
        : []),
    ];
  }
}
