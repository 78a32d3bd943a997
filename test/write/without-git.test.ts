import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { publishFolder } from "../../src/cli/remote/publish-client.ts";
import { pullFolder } from "../../src/cli/remote/pull-client.ts";
import { serveApi } from "../publish/serve-api.ts";
import { publish, upload } from "../publish/world.ts";
import { blog, post } from "../support/blog.ts";
import { writeSite } from "../support/folders.ts";
import { multipart, picture, writableSite } from "./site.ts";

const [FIRST, SECOND, NOTE] = ["first.md", "second.md", "note/index.md"].map((name) => `content/posts/${name}`);

/** An app has added a note with a photo, edited one post and deleted another. The folder knows nothing of that. */
async function written() {
  const site = await writableSite();
  await site.app.create(
    multipart(["mp-slug", "note"], ["content", "A note"], ["photo", await picture().png().toBuffer()]),
  );
  await site.app.update("/posts/first/", { replace: { content: ["Edited"] } });
  await site.app.send({ action: "delete", url: "/posts/second/" });
  const [remote, folder] = [await serveApi(site.publisher), writeSite(blog())];
  return {
    ...site,
    folder,
    expected: await site.files(),
    pull: (options?) => pullFolder(remote, folder, options),
    publish: (files = {}, options?) => publishFolder(remote, writeSite(files, folder), options),
  };
}

test("publishes from a folder that lacks what an app wrote keep it, and say so", async () => {
  const site = await written();
  for (const title of ["Third", "Third again"]) {
    const files = { "content/posts/third.md": post(title) };
    const { warnings } = await site.publish(files);
    expect(await site.files()).toEqual({ ...site.expected, ...files });
    expect(warnings).toMatchObject([{ message: expect.stringContaining('Run "deckle pull"') }]);
  }
});

test("a pull brings it all, and the folder may then change or delete it", async () => {
  const site = await written();
  expect(await site.pull()).toMatchObject({ conflicts: [], extra: [], deleted: [SECOND] });
  expect(readFileSync(join(site.folder, NOTE), "utf8")).toContain("A note");
  expect(existsSync(join(site.folder, SECOND))).toBe(false);
  rmSync(join(site.folder, "content/posts/note"), { recursive: true });
  expect((await site.publish({ [FIRST]: post("Mine"), [SECOND]: post("Back") })).warnings).toMatchObject([
    { message: expect.stringContaining("/posts/note/") },
  ]);
  expect(await site.files()).toEqual(blog({ [FIRST]: post("Mine"), [SECOND]: post("Back") }));
});

test("what is written after a pull is kept too, even if it puts back what was pulled", async () => {
  const site = await written();
  await site.pull();
  await site.app.update("/posts/note/", { replace: { content: ["Later"] } });
  await site.app.send({ action: "undelete", url: "/posts/second/" });
  const expected = await site.files();
  await site.publish();
  expect(await site.files()).toEqual(expected);
  await site.app.send({ action: "delete", url: "/posts/note/" });
  await site.pull();
  await site.publish();
  expect(existsSync(join(site.folder, "content/posts/note"))).toBe(false);
  expect(await site.status("/posts/note/")).toBe(404);
});

test("a file that both have changed stops a publish and is kept by a pull, unless they are forced", async () => {
  const site = await written();
  const files = { [FIRST]: post("Mine"), [SECOND]: post("Mine too") };
  await expect(site.publish(files)).rejects.toThrow("changed here, and also in the editor or an app");
  expect(await site.files()).toEqual(site.expected);
  expect(await site.pull()).toMatchObject({ conflicts: [FIRST], extra: [SECOND], deleted: [] });
  await expect(site.publish()).rejects.toThrow("changed here");
  await site.publish({}, { force: true });
  expect(await site.files()).toEqual({ ...site.expected, ...files });
});

test("a post that is written during a publish is not lost", async () => {
  const site = await writableSite();
  const files = blog({ "content/posts/third.md": post("Third") });
  const finish = await upload(site.publisher, files);
  const during = await site.app.create("content=During");
  expect(Object.keys(await site.added())).toHaveLength(1);
  await finish();
  const [, together] = await Promise.all([
    publish(site.publisher, { ...files, "content/a.md": post("A") }).catch((error) =>
      expect(error.message).toContain("Publish again"),
    ),
    site.app.create("content=Together"),
  ]);
  expect(await Promise.all([during, together, "/posts/third/"].map((url) => site.status(url)))).toEqual([
    200, 200, 200,
  ]);
});
