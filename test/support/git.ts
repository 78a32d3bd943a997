import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { join } from "node:path";
import { type SiteFiles, scratchFolder, writeSite } from "./folders.ts";

const ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
  // Looking for deltas between files of noise takes git long, and so does the maintenance after each commit.
  GIT_CONFIG_PARAMETERS: "'core.bigFileThreshold=1m' 'maintenance.auto=false' 'core.compression=1'",
};

export const git = (cwd: string, args: string[], input?: string) =>
  execFileSync("git", args, { cwd, env: ENV, input, stdio: "pipe", maxBuffer: 1 << 28 });

/** Starting a program from a large process is slow, so several of git's commands share one shell. */
const script = (cwd: string, commands: string[], ...args: string[]) =>
  execFileSync("sh", ["-ec", commands.join("\n"), "sh", ...args], { cwd, env: ENV, stdio: "pipe" })
    .toString()
    .trim();

/** A working copy whose commits are pushed to `bare`. */
export function repository(bare: string) {
  const dir = scratchFolder();
  const run = (...args: string[]) => git(dir, args).toString().trim();
  mkdirSync(bare, { recursive: true });
  script(dir, ['git init --bare -b main "$1"', "git init -b main", 'git remote add origin "$1"'], bare);
  return {
    dir,
    run,
    push(files: SiteFiles = {}, { message = "change", date = "", tag = "" } = {}) {
      writeSite(files, dir);
      const commands = [
        "git add -A",
        `git commit -q --allow-empty -m "$1" ${date && '--date="$2"'}`,
        tag && 'git tag -a -m "$3" "$3"',
        "git push -q --force --tags origin HEAD",
        "git rev-parse HEAD",
      ];
      return script(dir, commands, message, date, tag);
    },
    /** Pins a submodule without cloning it. */
    pin(path: string, url: string, commit: string) {
      mkdirSync(join(dir, path), { recursive: true });
      run("config", "-f", ".gitmodules", `submodule.${path}.path`, path);
      run("config", "-f", ".gitmodules", `submodule.${path}.url`, url);
      run("update-index", "--add", "--cacheinfo", `160000,${commit},${path}`);
    },
  };
}

async function runBackend(root: string, filter: boolean, request: IncomingMessage, body: Buffer) {
  const url = new URL(request.url ?? "", "http://localhost");
  const child = spawn(
    "git",
    ["-c", `uploadpack.allowFilter=${filter}`, "-c", "http.receivepack=true", "http-backend"],
    {
      stdio: ["pipe", "pipe", "ignore"],
      env: {
        ...ENV,
        GIT_PROJECT_ROOT: root,
        GIT_HTTP_EXPORT_ALL: "1",
        GIT_PROTOCOL: String(request.headers["git-protocol"]),
        REQUEST_METHOD: request.method,
        PATH_INFO: url.pathname,
        QUERY_STRING: url.search.slice(1),
        CONTENT_TYPE: request.headers["content-type"],
      },
    },
  );
  child.stdin.on("error", () => {}).end(body);
  const output = Buffer.concat(await child.stdout.toArray());
  const end = output.indexOf("\r\n\r\n");
  const lines = output.toString("latin1", 0, end).split("\r\n");
  const headers = Object.fromEntries(lines.map((line) => line.split(": ")));
  return { status: Number.parseInt(headers.Status ?? "200", 10), headers, body: output.subarray(end + 4) };
}

/** `git http-backend` on loopback. With a token, it wants that as the password. Frozen, it repeats its answers. */
export async function startGitServer({ token = "", filter = true, frozen = false } = {}) {
  const root = scratchFolder();
  const requests: { path: string; authorization?: string; body: string; sent: number }[] = [];
  const faults = {
    truncatePacks: false,
    redirectTo: "",
    intercept: async (..._: unknown[]): Promise<unknown> => false,
  };
  const answers = new Map<string, Awaited<ReturnType<typeof runBackend>>>();
  const answer = async (request: IncomingMessage, response: ServerResponse) => {
    const { authorization } = request.headers;
    const body = Buffer.concat(await request.toArray());
    const record = { path: request.url ?? "", authorization, body: body.toString(), sent: 0 };
    requests.push(record);
    if (token && !atob(authorization?.slice(6) ?? "").endsWith(`:${token}`)) return response.writeHead(401).end();
    if (await faults.intercept(request, response, body)) return;
    if (faults.redirectTo) return response.writeHead(301, { location: faults.redirectTo + request.url }).end();
    const result = answers.get(record.path + body) ?? (await runBackend(root, filter, request, body));
    if (frozen) answers.set(record.path + body, result);
    record.sent = result.body.length;
    const isCut = faults.truncatePacks && record.body.includes("command=fetch");
    response.writeHead(result.status, result.headers).end(isCut ? result.body.subarray(0, -40) : result.body);
  };
  const server = createServer({ keepAliveTimeout: 0 }, answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  return {
    url,
    root,
    requests,
    faults,
    create: (name: string) => ({ ...repository(join(root, `${name}.git`)), url: `${url}/${name}.git` }),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
