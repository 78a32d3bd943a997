import { expect, test } from "vitest";
import { call } from "../../src/cli/remote/client.ts";
import { listen } from "../support/feeds.ts";

// https://developers.cloudflare.com/workers/observability/errors/#error-pages-generated-by-workers
test.each([
  [503, "error code: 1102", /10 ms of CPU on the Free plan.*--plan free/],
  [503, '<h1><span class="cf-error-type">Error</span> <span class="cf-error-code">1102</span></h1>', /128 MB/],
  [429, "error code: 1027", /100,000 requests/],
  [404, "<h1>Not found</h1>", /Check that it is the address of your Worker/],
])("a %d of %j is explained", async (status, page, message) => {
  const url = await listen((_, response) => response.writeHead(status).end(page));
  await expect(call({ url, token: "token" }, "POST", "/rollback", {})).rejects.toThrow(message);
});
