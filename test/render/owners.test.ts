import { expect, test } from "vitest";
import { liveSite } from "../support/live-site.ts";

test("a link to a list page covers its pagination, but not its feeds and indexes", async () => {
  const site = await liveSite({
    "hugo.toml": 'baseURL = "https://e.org/"\noutputs = { home = ["html", "rss", "json"], page = ["html", "json"] }',
    "layouts/all.html": ".",
    "content/a.md": "---\n---\n",
  });
  const { edition, context } = await site.open();
  const paths = ["/page/2/", "/index.xml", "/index.json", "/a/index.json"];
  const owners = await Promise.all(paths.map((path) => edition.ownerOf(context, path)));
  expect(owners).toEqual(["/", undefined, undefined, "/a/"]);
});
