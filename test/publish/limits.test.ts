import { expect, test } from "vitest";
import { encodePng } from "../../src/assets/images/png.ts";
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

/** Only its header says so, and nothing more of it should be read. */
function pngOfSide(side: number) {
  const bytes = Buffer.from(encodePng({ width: 4, height: 4, data: new Uint8Array(64) }));
  for (const offset of [16, 20]) bytes.writeUInt32BE(side, offset);
  return bytes;
}

test("an image too large to resize is refused by name, though its page is unchanged and among many", async () => {
  const layout = '{{ .Title }}{{ with .Resources.Get "cover.png" }}{{ (.Resize "2x").RelPermalink }}{{ end }}';
  const files = blog({ ...good, "layouts/page.html": layout, "content/posts/z/index.md": post("Z") });
  const site = await liveSite(files);
  await expect(site.publish({ ...files, "content/posts/z/cover.png": pngOfSide(17_000) })).rejects.toThrow(
    /^content\/posts\/z\/cover.png.*17000x17000 is over the limit of 100 megapixels/,
  );
  expect((await site.get("/posts/z/")).status).toBe(200);

  const unprocessed = { "content/posts/z/map.png": pngOfSide(17_000), "static/map.png": pngOfSide(17_001) };
  expect((await site.publish({ ...files, ...unprocessed })).warnings).toEqual([
    { message: expect.stringContaining("17000x17000"), position: { file: "content/posts/z/map.png" } },
  ]);
});

test("a broken index refuses a change to the data that it reads, and is not rendered for a new photo", async () => {
  const files = {
    "hugo.toml": 'baseURL = "https://example.org/"\noutputs.home = ["html", "json"]',
    "layouts/all.html": "page",
    "layouts/home.json": '{{ warnf "indexed" }}{{ div 1 hugo.Data.sizes.page }}',
    "data/sizes.toml": "page = 1",
    "content/trip/index.md": "Trip",
  };
  const site = await liveSite(files);
  const warned = async (more) => (await site.publish({ ...files, ...more })).warnings.map(({ message }) => message);
  expect(await warned({ "content/trip/map.svg": "<svg/>" })).not.toContain("indexed");
  expect(await warned({ "data/sizes.toml": "page = 2" })).toContain("indexed");
  await expect(warned({ "data/sizes.toml": "page = 0" })).rejects.toThrow(/layouts\/home\.json/);
});
