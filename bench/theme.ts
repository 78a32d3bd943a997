import { median, milliseconds, type Run, report } from "./measure.ts";
import { firstPages, unvisited } from "./reading.ts";
import { Server } from "./server.ts";
import { postsOf } from "./site.ts";

/** A real theme, which looks through the whole site from every page and has a JSON index of all the text. */
export async function theme(site: string, hugo: Run): Promise<void> {
  const posts = postsOf(site);
  let data: string;
  {
    await using server = await Server.start();
    data = server.data;
    report("First publish, until live", (await server.publish(site)).ms, "ms", { of: ["Hugo", hugo.ms] });
    report("Scheduled job, until done", await milliseconds(() => server.finishJobs()), "ms");
    report("Unvisited post in a warm isolate, median", (await unvisited(server, posts)).ms, "ms");
    report("A later page of the home list", (await server.fetch("/page/40/")).ms, "ms");
    const index = await server.fetch("/index.json");
    report(`/index.json, ${Math.round(index.body.length / 2 ** 20)} MB, source "${index.source}"`, index.ms, "ms");
  }
  report("First page in a new isolate", median((await firstPages(data, posts, 0)).map(({ ms }) => ms)), "ms");
}
