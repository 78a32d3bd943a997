import { scratchFolder } from "../test/support/folders.ts";
import { report } from "./measure.ts";
import { withinLimits } from "./scale.ts";
import { Server } from "./server.ts";
import { copyWithPosts } from "./site.ts";
import { reportDueAfterEdits } from "./storing.ts";

/** A real theme, which looks through the whole site from every page and has a JSON index of all the text. */
export async function theme(site: string, blog: string): Promise<void> {
  await using server = await Server.start({ worker: "probe" });
  const folder = copyWithPosts(site, blog, scratchFolder());
  await withinLimits(server, "First publish", () => server.publish(folder));
  await withinLimits(server, "Scheduled job, until done", () => server.finishJobs());
  const index = await server.fetch("/index.json");
  report(`/index.json, ${Math.round(index.body.length / 2 ** 20)} MB, source "${index.source}"`, index.ms, "ms");
  await withinLimits(server, "Edits, each with its job", () => reportDueAfterEdits(server, folder));
}
