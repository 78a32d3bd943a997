import { cpSync } from "node:fs";
import { scratchFolder } from "../test/support/folders.ts";
import { startGitServer } from "../test/support/git.ts";
import { publishEdit, untilServed, withEdit } from "./edits.ts";
import { deckle, median, milliseconds, type Run, repeat, report, TOKEN } from "./measure.ts";
import { Server } from "./server.ts";
import { type Post, postsOf } from "./site.ts";

const EDITS = 5;

/** What a writer waits for, beside Hugo's build of the same site. */
export async function writing(site: string, hugo: Run, latency: number): Promise<void> {
  const of: [string, number] = ["Hugo", hugo.ms];
  const post = postsOf(site)[0] as Post;
  {
    await using server = await Server.start({ latency });
    report("First publish, until live", (await server.publish(site)).ms, "ms", { of, atMost: 0.5 });
  }
  report("Edit a post's text, webhook to served", await byGit(site, latency), "ms", { of, atMost: 0.05 });
  await using server = await Server.start({ latency, data: await afterJob({}, site) });
  for (const part of ["text", "title"] as const) {
    const times = await repeat(EDITS, () =>
      withEdit(post, part, (mark) => milliseconds(() => publishEdit(server, site, post, mark))),
    );
    report(`Edit a post's ${part}, publish to served`, median(times), "ms", { of, atMost: 0.05 });
  }
}

/** The storage of a site whose job has run. That takes minutes with a delay on each call, so it is done with none. */
async function afterJob(variables: Record<string, string>, site?: string): Promise<string> {
  await using server = await Server.start({ variables });
  if (site) await server.publish(site);
  await server.finishJobs();
  return server.data;
}

async function byGit(site: string, latency: number): Promise<number> {
  const host = await startGitServer();
  try {
    const repository = host.create("site");
    cpSync(site, repository.dir, { recursive: true });
    repository.push();
    const post = postsOf(repository.dir)[0] as Post;
    const variables = { DECKLE_GIT_URL: repository.url, DECKLE_WEBHOOK_SECRET: TOKEN };
    await using server = await Server.start({ latency, variables, data: await afterJob(variables) });
    const push = async (mark: string) => {
      repository.push();
      return milliseconds(async () => {
        await server.fetch("/_deckle/hooks/git", "POST", { "x-gitlab-token": TOKEN });
        await untilServed(server, post, mark);
      });
    };
    const times = await repeat(EDITS, async () => {
      await server.finishJobs();
      return withEdit(post, "text", push);
    });
    return median(times);
  } finally {
    host.stop();
  }
}

export async function building(site: string, hugo: Run): Promise<void> {
  const { ms, megabytes } = await deckle("build", site, "--out", scratchFolder(), "--hugo-only");
  report("deckle build --hugo-only", ms, "ms", { of: ["Hugo", hugo.ms], atMost: 1 });
  report("Its peak memory", megabytes, "MB", { of: ["Hugo", hugo.megabytes], atMost: 0.5 });
}
