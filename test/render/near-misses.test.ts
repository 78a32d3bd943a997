import { expect, test } from "vitest";
import { readStatus } from "../../src/publish/status.ts";
import { blog, post } from "../support/blog.ts";
import { liveSite } from "../support/live-site.ts";

const HELD = [
  ...["privat", "Privte", "priavte", "is_private", "isPrivate", "darft", "drafts", "draf"].map((key) =>
    post("A", `${key}: true`),
  ),
  post("A", 'privat: "yes"\nprivate: false'),
  post("A", "draft: false\ndrafft: true"),
  post("A", "params: {privat: true}"),
  post("A", "private: true\nparams: {private: false}"),
  post("A", "draft: false\npublished: false"),
  post("A", "draft: false\nparams: {draft: true}"),
  post("A", "publised: false"),
  post("A", "visibility: private"),
  post("A", "public: false"),
  post("A", "cover:\n  image: a.png\n  private: true"),
  '+++\ntitle = "A"\n[menu.main]\nweight = 1\ndraft = true\n+++\n',
  post("A", "", "private: true\n\nText"),
  "--\ntitle: A\ndraft: true\n--\nText",
  "title: A\r\nprivate: true\r\n---\r\nText",
  post("A", "publish_date: 2031-01-01"),
  post("A", "expireDate: 2029-01-01"),
];

const SHOWN = [
  ...["craft: true", "privacy: true", "hidden: true", "privat: false", "privates: [a]", "status: draft"].map((field) =>
    post("A", field),
  ),
  post("A", "private: false\nrepository: {private: true}"),
  post("A", "publish_date: 2020-01-01\nexpiry_date: soon"),
  post("A", "", "```yaml\ndraft: true\n```"),
  post("A", "", "Write this:\n\ndraft: true"),
];

const pages = (folder: string, texts: string[]) =>
  Object.fromEntries(texts.map((text, at) => [`content/${folder}/${at}.md`, text]));

test("a page that looks meant to be hidden is held back, and no other is", async () => {
  const site = await liveSite(blog({ ...pages("held", HELD), ...pages("shown", SHOWN) }));
  for (const [at, text] of HELD.entries()) expect.soft((await site.get(`/held/${at}/`)).status, text).toBe(404);
  for (const [at, text] of SHOWN.entries()) expect.soft((await site.get(`/shown/${at}/`)).status, text).toBe(200);
  site.world.time = Date.UTC(2031, 0, 1);
  expect((await site.get(`/held/${HELD.length - 2}/`)).status).toBe(200);
});

test("a page may opt out of a cascade that hides its section", async () => {
  const site = await liveSite(
    blog({
      "content/diary/_index.md": post("Diary", "cascade: {private: true}"),
      "content/diary/open.md": post("Open", "params: {private: false}"),
    }),
  );
  expect((await site.get("/diary/open/")).status).toBe(200);
});

const told = ({ warnings }) => warnings.map(({ message, position }) => `${position?.file}: ${message}`);

test("every publish names each page that is held back, and so does status", async () => {
  const files = blog({ "content/a.md": post("A", "privat: true"), "content/b.md": post("B", "privat: true") });
  const site = await liveSite(files);
  const expected = ["a", "b"].map((name) => expect.stringMatching(`^content/${name}.md: .*held back.*"privat"`));
  expect(told(await site.publish({ ...files, "content/c.md": post("C") }))).toEqual(expected);
  const { hidden } = await readStatus(site.publisher);
  expect(hidden.flatMap(({ file, caution }) => (caution ? `${file}: ${caution}` : []))).toEqual(expected);
});

test.each([
  ["private: true", "", /^content\/diary\/_index.md: .*1 page below it is public.*cascade: \{private: true\}/],
  ["draft: true", "", /cascade: \{draft: true\}/],
  ["private: true\ncascade: {private: true}", "", /^$/],
  ["private: true\ncascade: {private: false}", "", /^$/],
  ["private: true", "private: true", /^$/],
])("a hidden list page (%j) is warned of only if its pages (%j) are public by default", async (list, own, warning) => {
  const site = await liveSite(blog());
  const diary = { "content/diary/_index.md": post("Diary", list), "content/diary/day.md": post("Day", own) };
  expect(told(await site.publish(blog(diary))).join("")).toMatch(warning);
});
