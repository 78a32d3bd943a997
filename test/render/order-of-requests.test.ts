import { expect, test } from "vitest";
import { liveSite } from "../support/live-site.ts";

test("a page's text links to HTML, as in Hugo, even if AMP was the first to ask for it", async () => {
  const site = await liveSite({
    "hugo.toml": 'baseURL = "https://e.org/"\noutputs = { home = ["html", "amp"], page = ["html", "amp"] }',
    "layouts/all.html": "{{ range site.RegularPages }}{{ .RelPermalink }} {{ .Summary }}{{ end }}",
    "layouts/_shortcodes/here.html": "{{ .Page.RelPermalink }}",
    "content/a.md": "---\n---\n{{< here >}}",
  });
  expect.soft(await site.get("/amp/")).toMatchObject({ body: "/amp/a/ /a/" });
  expect(await site.get("/")).toMatchObject({ body: "/a/ /a/" });
});
