import { expect, test } from "vitest";
import { blog, post } from "../support/blog.ts";
import { liveSite } from "../support/live-site.ts";

test("only the owner sees a page that has expired", async () => {
  const files = blog({ "content/posts/gone.md": post("Gone", "expiryDate: 2024-06-01") });
  const site = await liveSite(files, Date.UTC(2030, 0, 1));
  const statuses = {};
  for (const audience of ["public", "preview", "owner"] as const) {
    const { edition, context } = await site.open(audience);
    statuses[audience] = (await edition.respond(context, "/posts/gone/")).status;
  }
  expect(statuses).toEqual({ public: 404, preview: 404, owner: 200 });
});

test("a mount of the content among static or data files brings no private page's files along", async () => {
  const site = await liveSite({
    "hugo.toml": `baseURL = "https://e.org/"
      [[module.mounts]]
      source = "content"
      target = "static/raw"
      [[module.mounts]]
      source = "content"
      target = "data"`,
    "layouts/all.html": "{{ jsonify hugo.Data }}",
    "content/open/index.md": post("Open"),
    "content/open/list.yaml": "a: 1",
    "content/diary/index.md": post("Diary", "private: true"),
    "content/diary/list.yaml": "a: 2",
  });
  expect(await site.get("/raw/open/list.yaml")).toMatchObject({ kind: "file" });
  expect.soft(await site.get("/raw/diary/list.yaml")).toMatchObject({ status: 404 });
  expect.soft(await site.get("/raw/diary/index.md")).toMatchObject({ status: 404 });
  expect.soft(await site.get("/")).toMatchObject({ body: '{"open":{"list":{"a":1}}}' });
  const { edition, context } = await site.open();
  const written = (await Array.fromAsync(edition.walk(context))).map(({ file }) => file);
  expect(written.filter((file) => file.includes("diary"))).toEqual([]);
});

test("a copy of a page's source is served only beside a page that is", async () => {
  const copies = ["md.bak", "md.orig", "md.tmp", "md.1", "md_old", "md.txt", "bak", "md.2024-01-01"];
  const beside = (name: string) =>
    Object.fromEntries(copies.map((ending) => [`content/posts/${name}.${ending}`, name]));
  const site = await liveSite(
    blog({
      "layouts/list.html":
        '{{ range .Resources }}{{ .Name }} {{ end }}|{{ range readDir "content/posts" }}{{ .Name }} {{ end }}',
      "content/posts/_index.md": post("Posts"),
      "content/posts/private.md": post("Private", "private: true"),
      "content/posts/draft.md": post("Draft", "draft: true"),
      "content/posts/gone.md.bak": post("Gone", "private: true"),
      "content/posts/example.html.gz": "a download",
      ...beside("private"),
      ...beside("draft"),
      ...beside("first"),
    }),
  );
  const kindsOf = (name: string) =>
    Promise.all(copies.map(async (end) => (await site.get(`/posts/${name}.${end}`)).kind));
  expect(await kindsOf("first")).toEqual(copies.map(() => "file"));
  expect([...(await kindsOf("private")), ...(await kindsOf("draft"))]).not.toContain("file");
  expect(await site.get("/posts/gone.md.bak")).toMatchObject({ status: 404 });
  expect(await site.get("/posts/example.html.gz")).toMatchObject({ kind: "file" });
  expect((await site.get("/posts/")).body).not.toMatch(/private|gone|draft\.(?!md )/);
});
