import sharp from "sharp";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startWorker, type TestWorker } from "../support/worker.ts";

let worker: TestWorker;
beforeAll(async () => {
  worker = await startWorker();
});
afterAll(() => worker.stop());

const linking = (pipe: string) => ({
  "hugo.toml": 'baseURL = "https://example.org/"\n[security]\nallowContent = [".*"]',
  "layouts/all.html": `<link href="{{ (resources.Get "main.css" | ${pipe} | fingerprint).RelPermalink }}"><p class="underline prose">{{ .Content }}`,
  "content/a.md": "",
});
const stylesheet = async () => worker.text(/href="(.*?)"/.exec(await worker.text("/"))[1]);

test("Tailwind finds classes in the sources, and then those that only a render shows", async () => {
  await worker.publish({
    ...linking("css.TailwindCSS"),
    "assets/main.css":
      '@import "tailwindcss";\n@plugin "@tailwindcss/typography";\n@plugin "@tailwindcss/forms";\n@plugin "./own.js";',
    "own.js":
      'module.exports = require("tailwindcss/plugin")(({ addBase, theme }) => addBase({ h6: { color: theme("colors.white") } }));',
    "layouts/page.html": '<p class="text-{{ .Params.hue }}-500">',
    "content/a.md": "---\nhue: lime\n---",
  });
  expect(await stylesheet()).toMatch(
    /h6 \{\s*color: #fff.*\.prose.*\.underline|\.prose.*\.underline.*h6 \{\s*color: #fff/s,
  );
  await worker.finishJobs();
  expect(await stylesheet()).toContain(".text-lime-500");
});

test("PostCSS runs the built-in plugins, and a site's own in the sandbox", async () => {
  const own =
    '{ postcssPlugin: "own", Declaration: { top(found) { found.prop = typeof fetch + "-" + process.env.DECKLE_TOKEN; } } }';
  await worker.publish({
    ...linking("css.PostCSS"),
    "assets/main.css": '@import "./part.css";\na { & b { user-select: none; margin-left: 1px; top: 0 } }',
    "assets/part.css": "i { color: #ff0000 }",
    "postcss.config.js": `module.exports = { plugins: [${["postcss-import", "postcss-nesting", "autoprefixer", "rtlcss", "cssnano"].map((name) => `require("${name}")`)}, ${own}] };`,
  });
  expect(await stylesheet()).toMatch(
    /^i\{color:red\}a b\{(?=.*-webkit-user-select)(?=.*margin-right:1px)(?=.*undefined-undefined:0)/,
  );
});

test("a script that never ends, or wants the disk, is refused by name", async () => {
  const running = (script: string) =>
    worker.publish({ ...linking("css.PostCSS"), "assets/main.css": "", "postcss.config.js": script });
  await expect(running("for (;;);")).rejects.toThrow(/postcss\.config\.js.*time limit/);
  await expect(running('require("fs").readFileSync("hugo.toml")')).rejects.toThrow(/postcss\.config\.js.*has no fs/);
});

test("AsciiDoc and Org are in pages, feeds and search", async () => {
  await worker.publish({
    ...linking("minify"),
    "assets/main.css": "",
    "content/a.md": "---\ndraft: true\nslug: d\n---",
    "content/c.adoc": "---\ntitle: A\n---\nSome *quinces*.\n\ninclude::part.txt[tag=in]\n\ninclude::content/p.md[]",
    "part.txt": "left out\n// tag::in[]\nNOTE: Included\n// end::in[]",
    "content/p.md": "---\nprivate: true\n---\nsecret",
    "content/b.org": "#+TITLE: B\n#+DATE: <2024-05-06 Mon>\n\nSome /quinces/.\n# more\n* Later",
  });
  const page = await worker.text("/c/");
  expect(page).toMatch(/<strong>quinces<\/strong>.*admonitionblock note.*Included/s);
  expect(page).not.toMatch(/left out|secret/);
  expect(await worker.text("/index.xml")).toMatch(/&lt;em&gt;quinces(?!.*Later)/s);
  expect(JSON.parse(await worker.text("/_deckle/search?q=quinces")).results).toHaveLength(2);
});

test("images.Text draws where it is told to", async () => {
  const blank = await sharp({ create: { width: 200, height: 100, channels: 3, background: "#000" } })
    .png()
    .toBuffer();
  await worker.publish({
    "assets/blank.png": blank,
    "content/a.md": "",
    "layouts/home.html":
      '{{ ((resources.Get "blank.png").Filter (images.Text "HH HH HH" (dict "x" 100 "y" 20 "size" 20))).RelPermalink }}',
  });
  const drawn = sharp(Buffer.from(await (await worker.get(await worker.text("/"))).arrayBuffer()));
  const { info } = await drawn.trim().toBuffer({ resolveWithObject: true });
  // Two words fit before the margin, and the third goes on a second line.
  expect([-info.trimOffsetLeft, -info.trimOffsetTop, info.width, info.height]).toEqual(
    [102, 27, 60, 39].map((value) => expect.closeTo(value, -0.7)),
  );
});
