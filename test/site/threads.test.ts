import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newClaims } from "../../src/cli/build/pages.ts";
import { writeSite as build } from "../../src/cli/build/site.ts";
import { startThread } from "../../src/cli/build/thread.ts";
import { compileFolder } from "../../src/cli/local/site.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";

const quiet = { show() {} };
const site = (more = {}) =>
  writeSite({
    "hugo.toml": 'baseURL = "https://example.org/"\ndisableKinds = ["taxonomy", "term", "rss", "sitemap"]',
    "layouts/all.html": `{{ (resources.FromString (print .Title ".css") .Title | fingerprint).RelPermalink }}
{{ if eq .Title "p40" }}{{ warnf "forty" }}{{ end }}{{ .Content }}`,
    ...Object.fromEntries(
      Array.from({ length: 50 }, (_, n) => [`content/p${n + 10}.md`, `---\ntitle: p${n + 10}\n---\n`]),
    ),
    ...more,
  });
const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => [
        join(parentPath, name).slice(folder.length),
        readFileSync(join(parentPath, name), "utf8"),
      ]),
  );

/** Holds the main thread after its first page, until another has written the last. */
const leaveToThread = (out, last) => {
  let isStarted = false;
  return {
    rule: () => {
      isStarted = true;
      return 1;
    },
    progress: {
      show() {
        const isWritten = () => readdirSync(out).includes(last);
        while (isStarted && !isWritten()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      },
    },
  };
};

test("a build with a second thread writes the same files, and passes on its warnings and assets", async () => {
  const [folder, alone, shared] = [site(), scratchFolder(), scratchFolder()];
  await build(folder, alone, { hugoOnly: true }, quiet, () => 0);
  const { rule, progress } = leaveToThread(shared, "p59");
  const { context } = await build(folder, shared, { hugoOnly: true }, progress, rule);
  expect(filesIn(shared)).toEqual(filesIn(alone));
  expect(Object.values(filesIn(shared))).toContain("p59");
  expect(context.warnings.map(({ message }) => message)).toContain("forty");
});

test("a thread reports the pages before one that fails, and leaves that one out", async () => {
  const folder = site({ "content/p55.md": '---\ntitle: p55\n---\n{{< ref "nowhere" >}}' });
  const { contents, release } = await compileFolder(folder, { hugoOnly: true }, quiet);
  const out = scratchFolder();
  const { report } = startThread({ contents, release, out, gathersClasses: false, claims: newClaims(51), start: 0 });
  const files = (await report).pages.flatMap(({ files }) => files);
  expect([files.includes("/p54/index.html"), files.includes("/p55/index.html")]).toEqual([true, false]);
  await expect(build(folder, out, { hugoOnly: true }, quiet, () => 1)).rejects.toThrow(/content\/p55\.md/);
});

test("a site of many files is written whole by the disk's thread, and a write that fails there fails the build", async () => {
  const names = Array.from({ length: 300 }, (_, n) => `f${1000 + n}.txt`);
  const folder = site(Object.fromEntries(names.map((name) => [`static/files/${name}`, name])));
  const out = scratchFolder();
  const { written } = await build(folder, out, { hugoOnly: true }, quiet);
  expect(Object.keys(filesIn(out)).sort()).toEqual([...written].map((file) => `/${file}`).sort());
  expect(names.map((name) => readFileSync(join(out, "files", name), "utf8"))).toEqual(names);
  const blocked = writeSite({ "files/f1200.txt/in-the-way": "" });
  await expect(build(folder, blocked, { hugoOnly: true }, quiet)).rejects.toMatchObject({
    code: "EISDIR",
    message: expect.stringContaining("f1200.txt"),
  });
});
