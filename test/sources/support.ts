import { hash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { packTar } from "modern-tar";
import { onTestFinished, vi } from "vitest";
import { syncGit } from "../../src/publish/git-sync.ts";
import { readStatus } from "../../src/publish/status.ts";
import { listen } from "../support/feeds.ts";
import { scratchFolder } from "../support/folders.ts";
import { startGitServer } from "../support/git.ts";
import { liveSite } from "../support/live-site.ts";

export function setVariables(variables: Record<string, string>) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** A git host that stands in for github.com, with an empty cache of downloads. */
export async function gitHost(options = {}) {
  const server = await startGitServer(options);
  onTestFinished(server.stop);
  setVariables({ DECKLE_GIT_REWRITE: `https://github.com/=${server.url}/`, XDG_CACHE_HOME: scratchFolder() });
  return server;
}

/** An npm registry. `add` gives what a lock file would say of the package. */
export async function npmRegistry() {
  const [files, asked, faults] = [new Map(), [] as string[], { status: 0 }];
  const url = await listen(({ url }, response) => {
    asked.push(url);
    const found = files.get(decodeURIComponent(url));
    response
      .writeHead(faults.status || (found ? 200 : 404))
      .end(Buffer.isBuffer(found) ? found : JSON.stringify(found));
  });
  setVariables({ DECKLE_NPM_REGISTRY: url, XDG_CACHE_HOME: scratchFolder() });
  async function add(name: string, version: string, contents: Record<string, string>, manifest = {}) {
    const all = { ...contents, "package.json": JSON.stringify({ name, version, ...manifest }) };
    const entries = Object.entries(all).map(([path, body]) => ({
      header: { name: `package/${path}`, size: body.length },
      body,
    }));
    const tarball = gzipSync(await packTar(entries));
    const path = `/${name}/-/${name.replace(/.*\//, "")}-${version}.tgz`;
    const [resolved, integrity] = [url + path, `sha512-${hash("sha512", tarball, "base64")}`];
    const versions = { ...files.get(`/${name}`)?.versions, [version]: { dist: { tarball: resolved, integrity } } };
    files.set(path, tarball).set(`/${name}`, { versions });
    return { version, resolved, integrity };
  }
  return { url, asked, faults, add };
}

/** A site that follows a repository. `sync` gives what status then says has failed. */
export async function followingSite(repository: { url: string }, dir = "") {
  const site = await liveSite({ "hugo.toml": "", "layouts/all.html": "old" });
  const source = {
    url: repository.url,
    branch: "main",
    dir,
    previews: false,
    options: {},
    rewrite: process.env.DECKLE_GIT_REWRITE,
  };
  async function sync() {
    for (let run = 0; run < 20 && !(await syncGit(site.publisher, source)).done; run++);
    return (await readStatus(site.publisher)).failures.map(({ message }) => message).join("\n");
  }
  return { ...site, sync, text: async (path = "/") => textAt(site, path) };
}

export async function textAt(site, path = "/") {
  const output = await site.get(path);
  return Buffer.from(output.body ?? (await (await site.open()).context.storage.blobs.read(output.file.ref))).toString();
}
