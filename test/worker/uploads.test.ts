import { createHash } from "node:crypto";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { publishFolder } from "../../src/cli/remote/publish-client.ts";
import { TOKEN } from "../support/cli.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

let worker: TestWorker;
beforeAll(async () => {
  vi.stubEnv("XDG_CACHE_HOME", scratchFolder());
  worker = await startWorker();
});
afterAll(() => worker.stop());

const publish = (dir: string) => publishFolder({ url: worker.url, token: TOKEN }, dir);
const siteOf = (mark: string) => ({
  "hugo.toml": `baseURL = "https://example.com/"\ntitle = "${mark}"`,
  "layouts/page.html": "page",
  "layouts/list.html": `${mark} {{ site.Title }}{{ range site.RegularPages }} {{ .Title }} {{ .Plain }}{{ end }}`,
  ...Object.fromEntries([1, 2, 3].map((i) => [`content/${i}.md`, `---\ntitle: ${mark}\n---\n${mark}`])),
});

test("only what is missing is sent, large files included", async () => {
  const audio = createHash("shake128", { outputLength: 5 << 20 }).digest();
  const dir = writeSite({ ...siteOf("a"), "static/talk.mp3": audio, "static/note.txt": "old" });
  const note = join(dir, "static/note.txt");
  utimesSync(note, 1, 1);
  await sleep(100);
  expect((await publish(dir)).sent.files).toBe(8);
  expect(audio.equals(await (await worker.get("/talk.mp3")).bytes())).toBe(true);

  // The same size and the same modification time, as some tools leave them.
  writeSite({ "static/note.txt": "new" }, dir);
  utimesSync(note, 1, 1);
  expect((await publish(dir)).sent).toEqual({ files: 1, bytes: 3 });
  expect(await worker.text("/note.txt")).toBe("new");
});

test("racing publishes under continuous reads give no error, and no page that mixes two releases", async () => {
  await publish(writeSite(siteOf("start")));
  const seen = new Set<string>();
  let isRacing = true;
  const read = async () => {
    while (isRacing) {
      const response = await worker.get("/");
      const words = (await response.text()).trim().split(/\s+/);
      expect([response.status, words]).toEqual([200, Array(8).fill(words[0])]);
      seen.add(words[0]);
      await sleep(20);
    }
  };
  const race = async (name: string) => {
    for (let round = 0; round < 8; round++) await publish(writeSite(siteOf(name + round)));
  };
  const publishes = Promise.all(["x", "y", "z"].map(race)).finally(() => {
    isRacing = false;
  });
  await Promise.all([publishes, read(), read()]);
  expect(seen.size).toBeGreaterThan(3);
  expect(await worker.text("/")).toMatch(/^[xyz]7 /);
});
