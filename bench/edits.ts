import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Server } from "./server.ts";
import type { Post } from "./site.ts";

let edits = 0;

const EDITS = {
  text: (post: string, mark: string) => `${post}\n${mark}\n`,
  title: (post: string, mark: string) => post.replace("title: ", `title: ${mark} `),
  tag: (post: string, mark: string) => post.replace("tags: [", `tags: [${mark}, `),
};

export type Part = keyof typeof EDITS;

/** Changes a part of a post, gives the new words to `work`, and then puts the file back. */
export async function withEdit<T>(post: Post, part: Part, work: (mark: string) => Promise<T>): Promise<T> {
  const original = readFileSync(post.file, "utf8");
  const mark = `edition${++edits}mark`;
  writeFileSync(post.file, EDITS[part](original, mark));
  try {
    return await work(mark);
  } finally {
    writeFileSync(post.file, original);
  }
}

export async function untilServed(server: Server, { url }: Post, mark: string): Promise<void> {
  const deadline = Date.now() + 60_000;
  while (!(await server.fetch(url)).body.includes(mark)) {
    if (Date.now() > deadline) throw new Error(`the edit to ${url} never showed`);
    await sleep(10);
  }
}

export async function publishEdit(server: Server, site: string, post: Post, mark: string): Promise<void> {
  await server.publish(site);
  await untilServed(server, post, mark);
}
