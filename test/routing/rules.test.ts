import { expect, test } from "vitest";
import { checkCi } from "../../src/cli/check/ci.ts";
import { storedSite } from "../precompute/site.ts";
import { blog, post } from "../support/blog.ts";
import { writeSite } from "../support/folders.ts";

const REDIRECTS = `
# A comment
/gone/ /posts/first/
/posts/first/ /never/
/posts/second/ /forced/ 302!
/ p=12 /posts/first/ 301!
/find q=:word /search/:word
/blog/:year/* /posts/:splat?year=:year 307
/any/* /:splat
/app/* /posts/first/ 200
/peek/ /posts/secret/ 200
/lost/* /posts/first/ 404
https://old.example.org/* https://example.org/:splat 301!
`;
const HEADERS =
  "/*\n  X-Frame-Options: DENY\n  Cache-Control: public, max-age=600\n/posts/*\n  X-Frame-Options: also\n  ! Link";
const NETLIFY =
  '[[redirects]]\nfrom = "/toml"\nto = "https://else.example/"\nstatus = 308\n[[headers]]\nfor = "/"\n[headers.values]\nX-Home = "yes"';
const files = blog({
  "static/_redirects": REDIRECTS,
  "static/_headers": HEADERS,
  "netlify.toml": NETLIFY,
  "content/posts/secret.md": post("Secret", "private: true"),
});

test("redirects follow Netlify's rules, over stored pages too", async () => {
  const site = await storedSite(files);
  const outcomes = {};
  const expected = {
    "/gone?a=1": "301 /posts/first/?a=1",
    "/posts/first/": "200 First",
    "/posts/second/": "302 /forced/",
    "/?p=12": "301 /posts/first/",
    "/?p=13": "200 Blog",
    "/find?q=é": "301 /search/%C3%A9",
    "/blog/2020/a/b": "307 /posts/a/b?year=2020",
    "/any//evil.example": "301 /evil.example",
    "/app/x/y": "200 First",
    "/peek/": "404 ",
    "/lost/a": "404 First",
    "/toml/": "308 https://else.example/",
    "/_redirects": "404 ",
  };
  for (const url of Object.keys(expected)) {
    const { status, headers, body } = await site.job.get(url);
    outcomes[url] = `${status} ${headers.location ?? /<title>(\w+)/.exec(body)?.[1] ?? ""}`;
  }
  expect(outcomes).toEqual(expected);
});

test("headers are added to public answers, and never to private ones", async () => {
  const site = await storedSite(files);
  expect((await site.get("/")).headers).toMatchObject({ "x-home": "yes", "cache-control": "public, max-age=600" });
  const { headers } = await site.get("/posts/");
  expect([headers["x-frame-options"], headers.link]).toEqual(["DENY, also", undefined]);
  await site.publish({ ...files, "hugo.toml": "[deckle]\nprivate = true" });
  expect(await site.get("/")).toMatchObject({ status: 401, headers: { "cache-control": "no-store" } });
});

test("a template may make the rules, and what Deckle cannot do is named by its line", async () => {
  const site = await storedSite(blog());
  const { warnings } = await site.publish(
    blog({
      "hugo.toml":
        'outputs.home = ["html", "rules"]\nmediaTypes."text/rules".delimiter = ""\n[outputFormats.rules]\nmediaType = "text/rules"\nbaseName = "_redirects"\nisPlainText = true',
      "layouts/home.rules":
        "{{ range site.RegularPages }}/{{ lower .Title }} {{ .RelPermalink }}\n{{ end }}/api/* https://api.example/ 200\n/in/* /in/ 200! Role=admin",
      "static/_headers": "/*\n  Basic-Auth: a:b",
    }),
  );
  expect((await site.get("/first")).headers.location).toBe("/posts/first/");
  expect(
    warnings.flatMap(({ message, position }) =>
      /_(redirects|headers)/.test(position?.file) ? `${position.line} ${message}` : [],
    ),
  ).toEqual([
    expect.stringMatching(/^3 .*other hosts/),
    expect.stringMatching(/^4 .*open to everyone/),
    expect.stringMatching(/^2 .*open to everyone/),
  ]);
});

test("check says what the site's CI does that Deckle will not", () => {
  const folder = writeSite({
    ".github/workflows/site.yml":
      "steps:\n  - name: Run hugo -D\n  - run: |\n      hugo --gc \\\n        --minify\n      npx pagefind --site public",
    ".github/workflows/lint.yml": "steps:\n  - run: python3 lint.py",
    "netlify.toml":
      '[build]\ncommand = "npm run build"\n[build.environment]\nHUGO_VERSION = "1"\nHUGO_PARAMS_X = "1"\n[context.deploy-preview]\ncommand = "hugo -D"',
    "package.json": '{"scripts": {"build": "hugo -F"}}',
  });
  expect(checkCi(folder).map(({ message, position }) => `${position.file}:${position.line} ${message}`)).toEqual([
    expect.stringMatching(/site\.yml:4 .*--minify.*HUGO_MINIFY_MINIFYOUTPUT/),
    expect.stringMatching(/site\.yml:6 .*pagefind/),
    expect.stringMatching(/netlify\.toml:2 .*--build-future/),
    expect.stringMatching(/netlify\.toml:5 .*HUGO_PARAMS_X/),
  ]);
});
