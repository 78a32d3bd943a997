import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startGitServer } from "../test/support/git.ts";
import { deckle, median, milliseconds, ROOT, repeat, report } from "./measure.ts";
import { Server } from "./server.ts";
import { copyWithPosts } from "./site.ts";

const NOTES = 7;

/** From sending a note with a photo by Micropub until it has been pushed to git and its page has been read. */
export async function posting(site: string, blog: string, latency: number): Promise<void> {
  const host = await startGitServer();
  try {
    const repository = host.create("site");
    copyWithPosts(site, blog, repository.dir);
    repository.push();
    const variables = {
      DECKLE_GIT_URL: repository.url,
      DECKLE_GIT_TOKEN: "any",
      DECKLE_BASE_URL: "https://example.org/",
    };
    await using server = await Server.start({ variables, latency, limits: "free" });
    await server.finishJobs();
    const token = /\S+(?=\s*$)/.exec((await deckle("token", "bench", "--url", server.url)).stdout)?.[0];
    const photo = readFileSync(join(ROOT, "content/notes/ridges/ridges.jpg"));
    const times = await repeat(NOTES, async (turn) => {
      const body = new FormData();
      body.set("content", `Note number ${turn}`);
      body.set("photo", new Blob([photo, String(turn)], { type: "image/jpeg" }), "photo.jpg");
      // R2 takes one write a second to the pointer.
      await sleep(1100);
      return milliseconds(async () => {
        const headers = { authorization: `Bearer ${token}` };
        const answer = await fetch(`${server.url}/_deckle/micropub`, { method: "POST", headers, body });
        const page = await server.fetch(new URL(answer.headers.get("location") ?? "", server.url).pathname);
        if (answer.status !== 201 || !page.body.includes(`Note number ${turn}`)) throw new Error(await answer.text());
      });
    });
    report("A note with a photo, sent to served", median(times), "ms", { atMost: 1000 });
  } finally {
    host.stop();
  }
}
