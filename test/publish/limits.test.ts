import { expect, test } from "vitest";
import { blog, post } from "../support/blog.ts";
import { liveSite } from "../support/live-site.ts";

const SHORTCODE = { "layouts/_shortcodes/a.html": "{{ len .Inner }}" };
/** More than a publish renders. */
const good = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`content/posts/a${at}.md`, post("Good")]));

test.each([
  ["more than 100000 lines", "a\n".repeat(100_001)],
  ["more than 300000 pieces", "*a* ".repeat(150_000)],
  ["more than 100000 cells", `${"a|".repeat(500)}\n${"-|".repeat(500)}\nb\n\n`.repeat(110)],
  ["nested more than 100 levels", `{{< a />}}\n\n${">".repeat(120)} a`],
  ["nested more than 100 levels", `${"*".repeat(250)}a${"*".repeat(250)}`],
  ["shortcodes are nested more than 100", "{{< a >}}".repeat(101) + "{{< /a >}}".repeat(101)],
])("a page past a limit is refused, though it is scheduled and among many: %s", async (reason, text) => {
  const files = blog({ ...SHORTCODE, ...good, "content/posts/z.md": post("Bad", "date: 2040-01-01", text) });
  await expect(liveSite(files)).rejects.toThrow(new RegExp(`^content/posts/z.md:\\d+.*${reason}`));
});

test("text that only a shortcode reads is not held to Markdown's limits", async () => {
  const site = await liveSite(
    blog({ ...SHORTCODE, "content/a.md": post("A", "", `{{< a >}}${">".repeat(120)}{{< /a >}}`) }),
  );
  expect((await site.get("/a/")).body).toContain("120");
});
