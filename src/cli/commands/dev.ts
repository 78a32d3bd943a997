import { randomBytes } from "node:crypto";
import { SiteError } from "../../support/error.ts";
import { OWNER_COOKIE } from "../../worker/auth/credentials.ts";
import { sign } from "../../worker/auth/signing.ts";
import { defineCommand, PORT_FLAG, readPort } from "../command.ts";
import { DevServer, type Upstream } from "../dev/dev-server.ts";
import { startLocalWorker } from "../dev/local-worker.ts";
import { saveToFolder } from "../dev/save-to-folder.ts";
import { runOnChange } from "../dev/watch.ts";
import { readSiteFlags } from "../local/flags.ts";
import { checkIsSite } from "../local/folder.ts";
import { nodeNetwork } from "../local/network.ts";
import { call, type Remote } from "../remote/client.ts";
import { type PublishOptions, publishFolder } from "../remote/publish-client.ts";
import { readSecrets } from "../remote/secrets.ts";
import { count, describeError, describeProblem, printHidden, printWarnings, problemOf } from "../terminal.ts";

/** Publishes the folder each time it is called, and gives the cause if that fails. It repeats no warning. */
function republisher(remote: Remote, folder: string, options: PublishOptions): () => Promise<string | undefined> {
  const warned = new Set<string>();
  let lastHidden = "";
  return async () => {
    const startedAt = performance.now();
    try {
      const { sent, removed, warnings, hidden } = await publishFolder(remote, folder, options);
      printWarnings(warnings.filter((warning) => !warned.has(describeProblem(warning))));
      for (const warning of warnings) warned.add(describeProblem(warning));
      if (JSON.stringify(hidden) !== lastHidden) printHidden(hidden);
      lastHidden = JSON.stringify(hidden);
      console.log(
        `Published ${count(sent.files + removed, "change")} in ${Math.round(performance.now() - startedAt)} ms.`,
      );
      return undefined;
    } catch (error) {
      console.error(describeError(error, folder));
      return error instanceof SiteError ? describeProblem(problemOf(error), folder) : String(error);
    }
  };
}

export const command = defineCommand({
  operands: ["[DIR]"],
  flags: {
    port: PORT_FLAG,
    host: { value: "ADDRESS", help: "The address to listen on (default: 127.0.0.1)" },
    drafts: { help: "Show drafts and private, scheduled and expired pages, as the owner sees them" },
    environment: { value: "NAME", help: "The configuration environment (default: development)" },
  },
  example: "deckle dev my-blog --drafts",
  async run([folder = "."], { port, host = "127.0.0.1", drafts = false, environment = "development" }) {
    checkIsSite(folder);
    const server = new DevServer(folder);
    const origin = await server.listen(readPort(port), host);
    const token = process.env.DECKLE_TOKEN || randomBytes(24).toString("hex");
    const { DECKLE_GIT_REWRITE = "", DECKLE_NPM_REGISTRY = "" } = await readSecrets();
    const variables = { DECKLE_TOKEN: token, SHOW_ERRORS: "1", DECKLE_GIT_REWRITE, DECKLE_NPM_REGISTRY };
    const worker = await startLocalWorker({ variables, downloads: nodeNetwork.cache, log: console.error });
    const remote = { url: worker.url, token };
    const { link } = await call<{ link: string }>(remote, "POST", "/login?to=write");
    const signedIn = await fetch(new URL(link, worker.url), { redirect: "manual" });
    const upstream: Upstream = {
      url: worker.url,
      ownerCookie: `${OWNER_COOKIE}=${sign(token, "owner", { expiresAt: Number.MAX_SAFE_INTEGER })}`,
      writerCookie: signedIn.headers.get("set-cookie")?.split(";", 1)[0] ?? "",
      showsDrafts: drafts,
      trustsVisitors: ["127.0.0.1", "::1", "localhost"].includes(host),
      afterChange: () => saveToFolder(remote, folder),
    };
    const republish = republisher(remote, folder, {
      ...readSiteFlags({ "base-url": `${origin}/`, environment }),
      force: true,
    });
    console.log(`Serving on ${origin}/ ${drafts ? "with" : "without"} drafts. Stop with Ctrl-C.`);
    if (upstream.trustsVisitors) console.log(`The editor, which writes to this folder, is at ${origin}/_deckle/write`);
    try {
      await runOnChange(folder, async () => {
        server.update(upstream, await republish());
      });
    } finally {
      await worker.stop();
    }
  },
});
