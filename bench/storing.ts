import { API_PATH } from "../src/publish/protocol.ts";
import type { Status } from "../src/publish/status.ts";
import { scratchFolder, writeSite } from "../test/support/folders.ts";
import { withEdit } from "./edits.ts";
import { deckle, median, milliseconds, type Run, repeat, report } from "./measure.ts";
import { Server } from "./server.ts";
import { copyWithPosts, type Post, postsOf } from "./site.ts";

const EDITS = 5;

/** The per cent of the stored pages that an edit to a text makes due. The job starts two seconds after a publish. */
export async function reportDueAfterEdits(server: Server, site: string): Promise<void> {
  const posts = postsOf(site);
  const shares = await repeat(EDITS, async (turn) => {
    const share = await withEdit(posts[turn] as Post, "text", async () => {
      await server.publish(site);
      const { done = 0, total = 0 } = (await server.json<Status>(`${API_PATH}/status`)).pages ?? {};
      if (done === total) throw new Error("the job began before the pages were counted");
      return (100 * (total - done)) / total;
    });
    await server.publish(site);
    await server.finishJobs();
    return share;
  });
  report("Pages rendered again after an edit, median", median(shares), "%", { atMost: 2 });
  report("  at most", Math.max(...shares), "%", { atMost: 2 });
}

/** How long the job takes over a new site, and how little of that an edit undoes. */
export async function storing(site: string, latency: number): Promise<void> {
  await using server = await Server.start({ latency });
  await server.publish(site);
  report("Scheduled job, until done", await milliseconds(() => server.finishJobs()), "ms");
  await reportDueAfterEdits(server, site);
}

/** The posts of a generated blog, on pages that each link one index of all their text. */
export const withSharedIndex = (blog: string): string =>
  copyWithPosts(
    writeSite({
      "hugo.toml": 'baseURL = "https://example.org/"',
      "layouts/list.html": "{{ range .Pages }}{{ .Title }}{{ end }}",
      "assets/index.json": `{{ $all := slice }}{{ range site.RegularPages }}
{{- $all = $all | append (dict "url" .RelPermalink "text" .Plain) }}{{ end }}{{ jsonify $all }}`,
      "layouts/single.html": `{{ with resources.Get "index.json" | resources.ExecuteAsTemplate "index.json" . | fingerprint }}
<link rel="preload" href="{{ .RelPermalink }}">{{ end }}{{ .Content }}`,
    }),
    blog,
    scratchFolder(),
  );

export async function sharedIndex(site: string, hugo: Run): Promise<void> {
  const { ms } = await deckle("build", site, "--out", scratchFolder(), "--hugo-only");
  report("deckle build --hugo-only", ms, "ms", { of: ["Hugo", hugo.ms] });
  await using server = await Server.start();
  await server.publish(site);
  const posts = postsOf(site);
  const visitAll = () => repeat(posts.length, (turn) => server.fetch((posts[turn] as Post).url));
  report("Every post, rendered by the Worker", await milliseconds(visitAll), "ms");
}
