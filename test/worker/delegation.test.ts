import { expect, onTestFinished, test } from "vitest";
import { blog, post } from "../support/blog.ts";
import { scratchFolder } from "../support/folders.ts";
import { startWorker, wrappedBundle } from "../support/worker.ts";

/** Marks what the coordinator rendered, and never runs the job. A request's `x-fault` makes it fail or hang. */
const WRAPPER = `
import worker, { Coordinator as Real } from "./real.js";
export class Coordinator extends Real {
  async renderIfLoaded(request, sequence) {
    const fault = request.headers.get("x-fault");
    if (fault === "fail") throw new Error("overloaded");
    if (fault === "hang") await new Promise((resolve) => setTimeout(resolve, 30_000));
    const response = await super.renderIfLoaded(request, sequence);
    response?.headers.set("x-coordinator", "yes");
    return response;
  }
  async alarm() {}
}
export default worker;`;

const files = blog({
  "content/posts/secret.md": post("Secret", "private: true"),
  "content/posts/open.md": post("Open"),
});

async function start(options = {}) {
  const worker = await startWorker({ bundle: wrappedBundle(WRAPPER), otherIsolates: 2, ...options });
  const visit = async (isolate: number, path: string, headers = {}) => {
    const response = await worker.get(worker.otherUrls[isolate] + path, { headers });
    const [status, body, etag] = [response.status, await response.text(), response.headers.get("etag")];
    return { isDelegated: response.headers.has("x-coordinator"), status, body, etag };
  };
  return { worker, visit };
}

test("a new isolate has the coordinator render its first pages, and then renders for itself", async () => {
  const { worker, visit } = await start();
  onTestFinished(worker.stop);
  await worker.publish(files);
  const delegated = await visit(0, "/posts/open/");
  expect(delegated).toMatchObject({ isDelegated: true, status: 200, body: expect.stringContaining("Open") });
  expect(await visit(0, "/posts/open/", { "if-none-match": delegated.etag })).toMatchObject({ status: 304 });
  expect(await visit(0, "/posts/secret/")).toMatchObject({ isDelegated: true, status: 404 });
  const later = [];
  for (let number = 0; number < 20; number++) later.push((await visit(0, `/absent-${number}/`)).isDelegated);
  expect(later).toEqual([...Array(13).fill(true), ...Array(7).fill(false)]);
  expect(await visit(0, "/posts/open/")).toEqual({ ...delegated, isDelegated: false });
});

test("a coordinator that fails, hangs or has not loaded the site leaves the page to the isolate", async () => {
  const data = scratchFolder();
  const own = { isDelegated: false, status: 200, body: expect.stringContaining("Open") };
  const first = await start({ data });
  try {
    await first.worker.publish(files);
    expect(await first.visit(0, "/", { "x-fault": "fail" })).toMatchObject(own);
    expect(first.worker.logs.join("\n")).toContain("The Durable Object did not render: overloaded");
    expect(await first.visit(1, "/posts/", { "x-fault": "hang" })).toMatchObject(own);
  } finally {
    await first.worker.stop();
  }
  const restarted = await start({ data });
  onTestFinished(restarted.worker.stop);
  expect(await restarted.visit(0, "/posts/open/")).toMatchObject(own);
});
