import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeIndex } from "../../src/precompute/pages/index-format.ts";
import { Inventory } from "../../src/precompute/pages/inventory.ts";
import { packReader } from "../../src/storage/packs.ts";
import { SiteError } from "../../src/support/error.ts";
import { DAY, edit, START } from "../render/edits.ts";
import { runs } from "../support/runs.ts";
import { isolateOf, storedSite } from "./site.ts";

/** Every page shows the date, and reads the text of other pages in ways that caches could hide. */
const READS_OTHERS = `{{ now.UTC.Format "Jan 2" }} {{ with .Prev }}{{ .Summary }} {{ .WordCount }}{{ end }}
{{ partialCached "about.html" . }} {{ if .Params.tags }}{{ readFile "content/notes/n.md" }}{{ end }}
{{ (resources.FromString "words.txt" .Plain | fingerprint).RelPermalink }} {{ .Content }}`;
const start = {
  ...START,
  "layouts/page.html": READS_OTHERS,
  "layouts/_partials/about.html": '{{ with site.GetPage "/posts/b" }}{{ .Plain }}{{ end }}',
};

const textEdit = fc.constantFrom(...Object.keys(start).filter((path) => /^content.*md$/.test(path))).map((path) => ({
  apply: (files) => path in files && Object.assign(files, { [path]: `${files[path]} More.` }),
  toString: () => `add to the text of ${path}`,
}));

const event = fc.record({
  change: fc.oneof(textEdit, textEdit, edit, edit, fc.constantFrom("roll back", DAY / 3, 2 * DAY)),
  runsJob: fc.boolean(),
});

async function storedPaths(world) {
  const { tables } = decodeIndex(world.objects.get("pages/v1/index").bytes);
  const blobs = packReader(world.publisher().store.bucket);
  const inventories = await Promise.all(tables.map(({ inventory }) => Inventory.read(blobs, inventory)));
  return inventories.flatMap(({ items }) => [...items.keys()]);
}

test("after any series of edits, every stored page equals a fresh render", async () => {
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(event, { minLength: 4, maxLength: 6 }), async (events) => {
      const site = await storedSite(start);
      const paths = new Set(await storedPaths(site.world));
      let files = start;
      for (const { change, runsJob } of events) {
        if (typeof change === "number") site.wait(change);
        else if (change === "roll back") await site.rollBack().catch(() => undefined);
        else {
          const next = { ...files };
          change.apply(next);
          await site.publish(next).then(
            () => (files = next),
            (error) => expect(error).toBeInstanceOf(SiteError),
          );
        }
        if (runsJob) await site.job.runJob();
        for (const path of await storedPaths(site.world)) paths.add(path);
        const [storing, rendering] = [isolateOf(site.world), site.withoutStore()];
        // Pages go first, since a render publishes the assets that it links.
        for (const path of [...paths].sort((a, b) => Number(b.endsWith(".html")) - Number(a.endsWith(".html")))) {
          const [stored, rendered] = [await storing.get(path), await rendering.get(path)];
          if (stored.source !== "precomputed") continue;
          compared++;
          expect({ ...stored, waits: 0 }, path).toEqual({ ...rendered, source: "precomputed", waits: 0 });
        }
      }
    }),
    runs(5),
  );
  expect(compared).toBeGreaterThan(100);
});
