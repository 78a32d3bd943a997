import { expect, test } from "vitest";
import { liveSite } from "../support/live-site.ts";

const NOW = Date.UTC(2030, 0, 1);
const LATER = "2030-01-02T00:00:00Z";
const post = (fields: string) => `---\n{${fields}}\n---\n`;
const textOf = ({ body }) => Buffer.from(body).toString();

const listing = {
  "hugo.toml": 'baseURL = "https://e.org/"',
  "assets/titles.json": "{{ range site.RegularPages.ByTitle }}{{ .Title }};{{ end }}",
  "layouts/all.html": '{{ (resources.Get "titles.json" | resources.ExecuteAsTemplate "titles.json" .).RelPermalink }}',
  "content/a.md": post(`title: going, expiryDate: ${LATER}`),
  "content/b.md": post(`title: coming, date: ${LATER}`),
};

test("an asset made from the pages follows them as they appear and expire", async () => {
  const site = await liveSite(listing, NOW);
  expect(textOf(await site.get("/titles.json"))).toBe("going;");
  site.world.time = Date.parse(LATER);
  expect(textOf(await site.get("/titles.json"))).toBe("coming;");
});

test("preparing the next edition shows none of its assets early", async () => {
  const site = await liveSite(listing, NOW);
  // After an edit that renders no page, the manifest no longer holds the asset.
  await site.publish({ ...listing, "content/c.md": post("draft: true") });
  await site.get("/");
  site.world.time = Date.parse(LATER);
  await site.get("/");
  site.world.time = NOW;
  expect(textOf(await site.get("/titles.json"))).toBe("going;");
});

test("the owner gets an asset as their own page made it", async () => {
  const { edition, context } = await (await liveSite(listing, NOW)).open("owner");
  await edition.respond(context, "/");
  expect(textOf(await edition.respond(context, "/titles.json"))).toBe("coming;going;");
});

const attaching = (fields: string) => ({
  "hugo.toml": 'baseURL = "https://e.org/"',
  "assets/letter.pdf": "Dear reader",
  "layouts/all.html": "{{ with .Params.attach }}{{ (resources.Get .).RelPermalink }}{{ end }}.",
  "content/a.md": post(`attach: letter.pdf, ${fields}`),
});

test("a file that only one page links goes when that page is made private", async () => {
  const site = await liveSite(attaching("private: false"), NOW);
  expect(await site.get("/letter.pdf")).toMatchObject({ kind: "file" });
  await site.publish(attaching("private: true"));
  expect(await site.get("/letter.pdf")).toMatchObject({ status: 404 });
});

test("a file that only one page links goes when that page expires, and no edit brings it back", async () => {
  const files = attaching(`expiryDate: ${LATER}`);
  const site = await liveSite({ ...files, "content/b.md": `${post("")}Old` }, NOW);
  site.world.time = Date.parse(LATER);
  expect(await site.get("/letter.pdf")).toMatchObject({ status: 404 });
  await site.publish({ ...files, "content/b.md": `${post("")}New` });
  expect(await site.get("/letter.pdf")).toMatchObject({ status: 404 });
});

test("requests that come at once all find an asset that no page has linked yet", async () => {
  const site = await liveSite(listing, NOW);
  await site.publish({ ...listing, "content/c.md": post("draft: true") });
  const [reached, resumed] = [Promise.withResolvers(), Promise.withResolvers()];
  const slow = await site.open("public", async (name, operation) => {
    if (name.startsWith("put")) {
      reached.resolve();
      await resumed.promise;
    }
    return operation();
  });
  const first = slow.edition.respond(slow.context, "/titles.json");
  await reached.promise;
  const second = await site.get("/titles.json");
  resumed.resolve();
  expect([await first, second].map(textOf)).toEqual(["going;", "going;"]);
});
