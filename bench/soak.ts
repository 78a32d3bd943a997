import { setTimeout as sleep } from "node:timers/promises";
import { publishEdit, withEdit } from "./edits.ts";
import { report } from "./measure.ts";
import { Server } from "./server.ts";
import { type Post, postsOf } from "./site.ts";

const READERS = 4;
const PUBLISH_EVERY_MS = 3000;
const SAMPLES = 5;

/** Mixed reads while a publish goes live every few seconds. */
export async function soak(site: string, minutes: number): Promise<void> {
  const posts = postsOf(site);
  await using server = await Server.start();
  await server.publish(site);
  const end = Date.now() + minutes * 60_000;
  const errors: unknown[] = [];
  const done = { requests: 0, publishes: 0 };
  const postAt = (turn: number) => posts[turn % posts.length] as Post;
  const urlAt = (turn: number) =>
    [
      postAt(turn).url,
      `${postAt(turn % 50).url}?utm_source=${turn}`,
      `/posts/page/${2 + (turn % 200)}/`,
      "/",
      "/feed.xml",
      `/nothing-${turn}/`,
      "/sitemap.xml",
    ][turn % 7] as string;

  const read = async () => {
    while (Date.now() < end) {
      const url = urlAt(done.requests++);
      await server
        .fetch(url)
        .catch((error: unknown) => /nothing-\d+\/ answered 404/.test(String(error)) || errors.push(error));
    }
  };
  const write = async () => {
    while (Date.now() < end) {
      const post = postAt(done.publishes++);
      const edit = withEdit(post, done.publishes % 4 === 0 ? "title" : "text", (mark) =>
        publishEdit(server, site, post, mark),
      );
      await Promise.all([edit.catch((error: unknown) => errors.push(error)), sleep(PUBLISH_EVERY_MS)]);
    }
  };
  const watch = async () => {
    for (let sample = 1; sample <= SAMPLES; sample++) {
      await sleep(Math.max(0, end - ((SAMPLES - sample) * minutes * 60_000) / SAMPLES - Date.now()));
      report(
        `Memory held after ${(sample * minutes) / SAMPLES} min`,
        await (await server.inspector()).liveMegabytes(),
        "MB",
      );
    }
  };
  await Promise.all([write(), watch(), ...Array.from({ length: READERS }, read)]);
  report("Requests", done.requests, "");
  report("Publishes", done.publishes, "");
  report("Errors", errors.length, "", { atMost: 0 });
  for (const error of errors.slice(0, 3)) console.log(error);
}
