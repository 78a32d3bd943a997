import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { deckle } from "../support/cli.ts";
import { type SiteFiles, scratchFolder, writeSite } from "../support/folders.ts";
import { git, startGitServer } from "../support/git.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const WORDS = "Café “à” €5";
const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");
const windows1252 = (text: string) =>
  Buffer.from(text.replaceAll("“", "\x93").replaceAll("”", "\x94").replaceAll("€", "\x80"), "latin1");

const SAVED_AS: Record<string, (text: string) => string | Uint8Array> = {
  clean: (text) => text,
  bom: (text) => `\uFEFF${text}`,
  utf16: (text) => utf16(text.replaceAll("\n", "\r\n")),
  utf16be: (text) => utf16(text).swap16(),
  windows1252,
  crlf: (text) => text.replaceAll("\n", "\r\n"),
  blanks: (text) => `\n \n${text}`,
  spaces: (text) => text.replace(/^(---|\+\+\+)$/gm, "$1 \t"),
};
const WAYS = Object.keys(SAVED_AS);

/** One value, whose name is `key`, in each format. */
const FORMATS = {
  toml: (key: string) => `${key} = "${WORDS}"\n`,
  yaml: (key: string) => `${key}: ${WORDS}\n`,
  json: (key: string) => `{\n"${key}": "${WORDS}"\n}\n`,
};
const FENCES = { toml: "+++\n", yaml: "---\n", json: "" };

/** A page, a config file, a data file and an i18n file in each format, saved in each way. */
const savedFiles = WAYS.flatMap((way) =>
  Object.entries(FORMATS).flatMap(([format, write]) => {
    const name = `${way}_${format}`;
    return [
      [`content/saved/${name}.md`, `${FENCES[format]}${write("title")}${FENCES[format]}${WORDS}\n\nTwo\n`],
      [`config/_default/${name}/params.${format}`, write(name)],
      [`data/${name}.${format}`, write("words")],
      [`i18n/${name}/en.${format}`, write(name)],
    ].map(([path, text]) => [path, SAVED_AS[way](text)]);
  }),
);

const DATES = {
  "2024-05-06T07:08:09+0530": "2024-05-06T07:08:09+05:30",
  "2024-05-06 07:08": "2024-05-06T07:08:00+09:00",
  "6 May 2024": "2024-05-06T00:00:00+09:00",
  "2021-09-23 12:27:49 +1000 AEST": "2021-09-23T12:27:49+10:00",
};
const BAD_DATES = ["2024-05-066", "05/06/2024"];
const DRAFTS = ['DRAFT: "true"', "Draft: True", "draft: yes", "draft: 1", "draft: ' TRUE '"];
const page = (fields: string, body = "") => `---\n${fields}\n---\n${body}`;

const SITE: SiteFiles = {
  "hugo.toml": utf16('baseURL = "https://example.org/"\r\ntimeZone = "Asia/Tokyo"\r\n'),
  "layouts/page.html": `{{ .Title | safeHTML }}|{{ .Date.Format "2006-01-02T15:04:05Z07:00" | safeHTML }}|{{ .Content }}|
{{- range .GetTerms "tags" }}{{ .RelPermalink | safeHTML }} {{ end }}`,
  "layouts/saved/page.html": `{{ $name := .File.BaseFileName -}}
{{ .Title }}|{{ index site.Params $name }}|{{ index hugo.Data $name "words" }}|{{ i18n $name }}|{{ .Content }}`,
  "layouts/list.html": "{{ .Title | safeHTML }}:{{ range .Pages }} {{ .Title }}{{ end }}",
  ...Object.fromEntries(savedFiles),
  ...Object.fromEntries(Object.keys(DATES).map((date, at) => [`content/date-${at}.md`, page(`date: ${date}`)])),
  ...Object.fromEntries(DRAFTS.map((field, at) => [`content/draft-${at}.md`, page(field)])),
  ...Object.fromEntries(
    ["C", "C++", "C#"].map((tag, at) => [`content/c${at}.md`, page(`title: c${at}\ntags: ["${tag}"]`)]),
  ),
  "content/spelling.md": page("Title: Spelt\nTags: travel"),
  "content/later.md": page("date: 2131-03-10"),
  "content/cafe\u0301.md": page("title: Decomposed"),
  "static/re\u0301sume\u0301.txt": "Decomposed",
  "content/posts/pasted.md": page(
    'title: "Bell\x07"\ndate: 2025-01-01\ntags: ["tab\x0b"]',
    "Form\x0cfeed, \x1b[0m, \0 and \uffff.",
  ),
};

let server: Awaited<ReturnType<typeof startGitServer>>;
beforeAll(async () => {
  server = await startGitServer();
});
afterAll(() => server.stop());

/** Each gives a Worker, and a way to publish to it that returns what went wrong. */
const ROUTES = {
  async "deckle publish"() {
    const worker = await startWorker();
    const send = async (files: SiteFiles) => {
      const { code, stderr } = await deckle(["publish", writeSite(files), "--url", worker.url], {
        env: { TZ: "America/Lima" },
      });
      return code === 0 ? undefined : stderr;
    };
    return { worker, send };
  },
  async "git push"() {
    const repository = server.create("site");
    git(repository.dir, ["config", "core.precomposeUnicode", "false"]);
    const worker = await startWorker({ variables: { DECKLE_GIT_URL: repository.url } });
    const send = async (files: SiteFiles) => {
      repository.push(files);
      await worker.admin("/_deckle/jobs", { method: "POST" });
      return (await (await worker.admin("/_deckle/api/v1/status")).json()).failures[0]?.message;
    };
    return { worker, send };
  },
};

function expectWellFormed(xml: string) {
  expect(xml).toContain("Bell");
  expect(() => new SaxesParser().write(xml).close()).not.toThrow();
}

describe.each(Object.entries(ROUTES))("by %s", (_, start) => {
  let worker: TestWorker;
  let send: (files: SiteFiles) => Promise<string | undefined>;
  const partsOf = async (path: string) => (await worker.text(path)).split("|");
  beforeAll(async () => {
    ({ worker, send } = await start());
    expect(await send(SITE)).toBeUndefined();
  });
  afterAll(() => worker.stop());

  test.each(WAYS)("content, config, data and i18n files read the same when saved as %s", async (way) => {
    for (const format of Object.keys(FORMATS)) {
      const expected = [WORDS, WORDS, WORDS, WORDS, `<p>${WORDS}</p>\n<p>Two</p>\n`];
      expect(await partsOf(`/saved/${way}_${format}/`), format).toEqual(expected);
    }
  });

  test("fields may have capitals, and one tag needs no list", async () => {
    expect(await partsOf("/spelling/")).toMatchObject({ 0: "Spelt", 3: "/tags/travel/ " });
  });

  test("a draft stays one however it is spelt", async () => {
    const { hidden } = JSON.parse((await worker.run("status", "--json")).stdout);
    for (const [at, field] of DRAFTS.entries()) {
      expect(hidden, field).toContainEqual({ file: `content/draft-${at}.md`, url: `/draft-${at}/`, reason: "draft" });
      expect((await worker.get(`/draft-${at}/`)).status).toBe(404);
    }
  });

  test("dates keep their instant and offset", async () => {
    for (const [at, date] of Object.values(DATES).entries()) expect((await partsOf(`/date-${at}/`))[1]).toBe(date);
  });

  test("a day begins in the site's zone", async () => {
    expect((await worker.run("status")).stdout).toMatch(/later.md +scheduled, appears at 2131-03-09T15:00:00Z/);
  });

  test("C, C++ and C# are three terms, each at its link", async () => {
    for (const [at, tag] of ["C", "C++", "C#"].entries()) {
      expect(await worker.text((await partsOf(`/c${at}/`))[3].trim())).toBe(`${tag}: c${at}`);
    }
  });

  test("a name with a decomposed accent is found in either form", async () => {
    for (const path of ["/café/", "/résumé.txt"].flatMap((path) => [path, path.normalize("NFD")])) {
      expect(await worker.text(path)).toMatch(/^Decomposed/);
    }
  });

  test("control characters leave every feed well-formed", async () => {
    for (const name of ["index.xml", "feed.xml", "atom.xml"]) expectWellFormed(await worker.text(`/posts/${name}`));
    expect((await (await worker.get("/posts/feed.json")).json()).items).toHaveLength(1);
  });

  test.each([
    ...BAD_DATES.map((date) => [`title: Bad\ndate: ${date}`, /content\/bad\.md:3.*date/]),
    ["Draft: true\ndraft: false", /content\/bad\.md:2.*"Draft" and "draft" disagree/],
  ])("%j is refused by file and field", async (fields, message) => {
    expect(await send({ ...SITE, "content/bad.md": page(fields) })).toMatch(message);
    expect((await worker.get("/spelling/")).status).toBe(200);
  });
});

describe("by deckle import", () => {
  const item = (name: string, more: string) => `<item>\n<link>https://example.org/${name}/</link>\n${more}\n</item>\n`;
  const feed = (items: string) => `<?xml version="1.0"?>\n<rss version="2.0"><channel>\n${items}</channel></rss>\n`;
  async function importInto(site: string, contents: string | Uint8Array) {
    const result = await deckle(["import", join(writeSite({ feed: contents }), "feed"), site]);
    expect(result.code, result.stderr).toBe(0);
    return result;
  }

  test.each(WAYS.slice(0, -1))("a feed reads the same when saved as %s", async (way) => {
    const site = scratchFolder();
    await importInto(
      site,
      SAVED_AS[way](feed(item("a", `<title>${WORDS}</title><description>${WORDS}</description>`))),
    );
    const text = readFileSync(join(site, "content/posts/undated-a.md"), "utf8");
    expect([text.split(WORDS).length - 1, text.includes("\r")]).toEqual([2, false]);
  });

  test("dates, tags, accents and control characters arrive as they do from files", async ({ onTestFinished }) => {
    const site = writeSite({
      "hugo.toml": SITE["hugo.toml"],
      "layouts/page.html": SITE["layouts/page.html"],
      "layouts/list.html": SITE["layouts/list.html"],
    });
    const dated = [...Object.keys(DATES), ...BAD_DATES].map((date, at) =>
      item(`date-${at}`, `<title>D</title><pubDate>${date}</pubDate>`),
    );
    const tags = "<category>C</category><category>C++</category><category>C#</category>";
    const pasted = item("cafe\u0301", `<title>Bell\x07</title>${tags}<description>a\x0cb</description>`);
    const { stderr } = await importInto(site, feed(dated.join("") + pasted));
    for (const date of BAD_DATES) expect(stderr).toContain(date);
    const worker = await startWorker();
    onTestFinished(() => worker.stop());
    await worker.publish(site);
    for (const [at, date] of Object.values(DATES).entries()) expect(await worker.text(`/date-${at}/`)).toContain(date);
    expect(await worker.text("/café/")).toMatch(/^Bell/);
    expect((await worker.text("/categories/")).split(" ").slice(1).sort()).toEqual(["C", "C#", "C&#43;&#43;"]);
    for (const name of ["index.xml", "feed.xml", "atom.xml"]) expectWellFormed(await worker.text(`/posts/${name}`));
  });
});
