import { Buffer } from "node:buffer";
import { markPassing } from "../support/error.ts";
import { damaged, GitError } from "./error.ts";
import { encodePackets, type Packet, readPackets } from "./pkt-line.ts";

/*
 * A client of git's protocol version 2 over HTTP: https://git-scm.com/docs/protocol-v2. isomorphic-git runs in a
 * Worker, but has no partial fetch: it holds every file of a commit in memory, where a push should cost only its changes.
 */

/** An Authorization header, and the only origin that may see it. */
export interface Credentials {
  readonly origin: string;
  readonly header: string;
}

const MOST_REDIRECTS = 5;
const ANSWER_MS = 20_000;
/** A server may think for long before it sends a large pack. */
const TRANSFER_MS = 600_000;
const ADVERTISEMENT = "/info/refs?service=git-upload-pack";
const PUSH = "git-receive-pack";
const HEADS = "refs/heads/";
const REF = /^([\da-f]{40}) (\S+)(?:.* peeled:([\da-f]{40}))?/;
const [PACK_BAND, ERROR_BAND] = [1, 3];

const line = (text: string): Packet => Buffer.from(`${text}\n`);
const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trim();
const THROTTLED = /rate.?limit|temporarily limiting|too many requests/i;
const LONGEST_WAIT_SECONDS = 3600;

function throttled(url: string, seconds = 0): GitError {
  const remedy =
    "Hosts limit requests that have no token, and Cloudflare's addresses are shared: set DECKLE_GIT_TOKEN, even for a public repository";
  const error = new GitError(`${url} is limiting requests. ${remedy}`);
  error.retryAfter = 1000 * Math.min(LONGEST_WAIT_SECONDS, Math.max(60, seconds || 0));
  return markPassing(error);
}

function refused(url: string, said: string): GitError {
  if (THROTTLED.test(said)) return throttled(url);
  return new GitError(`${url} refused: ${said.slice(0, 300)}. If this is a submodule, push its pinned commit`);
}

async function explainStatus(url: string, response: Response, hadToken: boolean): Promise<GitError> {
  const { status, headers } = response;
  const said = await response.text().catch(() => "");
  if (status === 429 || (status < 500 && THROTTLED.test(said)))
    return throttled(url, Number(headers.get("retry-after")));
  if (status >= 500) return markPassing(new GitError(`${url} answered ${status}. Deckle tries again within a minute`));
  if (response.url.endsWith(PUSH)) {
    const remedy = "Set DECKLE_GIT_TOKEN to a token that may write to the repository";
    return new GitError(`${url} answered ${status}, and takes no push from Deckle. ${remedy}`);
  }
  const remedy = hadToken
    ? "Check the address, and that DECKLE_GIT_TOKEN may read the repository"
    : "Check the address. Set DECKLE_GIT_TOKEN if the repository is private, or if its host turns away requests without one";
  return Object.assign(new GitError(`${url} answered ${status}. ${remedy}`), { isDenied: true });
}

async function fetchOnce(
  url: URL,
  credentials: Credentials | undefined,
  timeoutMs: number,
  body?: Uint8Array,
): Promise<Response> {
  const headers = new Headers({ "git-protocol": "version=2", "user-agent": "git/deckle" });
  if (body) headers.set("content-type", `application/x-${url.href.endsWith(PUSH) ? PUSH : "git-upload-pack"}-request`);
  if (credentials?.origin === url.origin) headers.set("authorization", credentials.header);
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    return await fetch(url, { method: body ? "POST" : "GET", headers, body, redirect: "manual", signal });
  } catch (cause) {
    const message = `The git remote at ${url.origin} is unreachable. Check its address, and that the host is up`;
    throw markPassing(new GitError(message, { cause }));
  }
}

async function* chunksOf(response: Response): AsyncGenerator<Uint8Array> {
  try {
    yield* response.body ?? [];
  } catch (cause) {
    throw damaged("the connection broke", cause);
  }
}

/** One repository, over smart HTTP and git's protocol version 2. */
export class Remote {
  /** Without credentials, so that it can be shown. */
  readonly url: string;
  readonly credentials: Credentials | undefined;
  /** How many it has made, since the Free plan allows an invocation 50. */
  requests = 0;
  #base: string;
  #features: Set<string> | undefined;

  constructor(url: string, credentials: Credentials | undefined) {
    this.url = url;
    this.#base = url;
    this.credentials = credentials;
  }

  /** The commit of each ref whose name begins with one of the prefixes. */
  async refs(...prefixes: string[]): Promise<Map<string, string>> {
    const refs = new Map<string, string>();
    const asked = await this.#command("ls-refs", ["peel", ...prefixes.map((prefix) => `ref-prefix ${prefix}`)]);
    for (const text of await this.#lines(asked)) {
      const [, id, name, peeled] = REF.exec(text) ?? [];
      if (id && name) refs.set(name, peeled ?? id);
    }
    return refs;
  }

  /** Each branch's head. */
  async branches(): Promise<Map<string, string>> {
    const refs = [...(await this.refs(HEADS))].filter(([name]) => name.startsWith(HEADS));
    return new Map(refs.map(([name, commit]) => [name.slice(HEADS.length), commit]));
  }

  /**
   * A pack of some commits, their ancestors to a depth, and all their trees, less those of `known`. A server that
   * cannot filter adds the blobs.
   */
  async *fetchCommits(commits: readonly string[], depth: number, known?: string): AsyncGenerator<Uint8Array> {
    const features = await this.#connect();
    const isShallow = features.has("shallow");
    yield* this.#fetch([
      ...commits.map((commit) => `want ${commit}`),
      ...(isShallow ? [`deepen ${depth}`] : []),
      ...(features.has("filter") ? ["filter blob:none"] : []),
      ...(known && isShallow ? ["thin-pack", `shallow ${known}`, `have ${known}`] : []),
    ]);
  }

  /** A pack of some commits and all their ancestors, with no trees if the server can leave those out. */
  async *fetchAncestors(commits: Iterable<string>): AsyncGenerator<Uint8Array> {
    const filter = (await this.#connect()).has("filter") ? ["filter tree:0"] : [];
    yield* this.#fetch([...Array.from(new Set(commits), (commit) => `want ${commit}`), ...filter]);
  }

  fetchBlobs(ids: Iterable<string>): AsyncGenerator<Uint8Array> {
    return this.#fetch(Array.from(ids, (id) => `want ${id}`));
  }

  /** Throws unless the token may push. */
  async checkMayPush(): Promise<void> {
    await (await this.#request(`/info/refs?service=${PUSH}`, ANSWER_MS)).body?.cancel();
  }

  /** Moves a branch, but only from the commit that it is said to be at. Gives the reason if the server will not. */
  async push(branch: string, from: string, to: string, pack: Uint8Array): Promise<string | undefined> {
    const command = encodePackets([Buffer.from(`${from} ${to} ${HEADS}${branch}\0 report-status`), "flush"]);
    const response = await this.#request(`/${PUSH}`, TRANSFER_MS, Buffer.concat([command, pack]));
    const report = await this.#lines(readPackets(chunksOf(response)));
    if (report.includes(`ok ${HEADS}${branch}`)) return undefined;
    return (
      report
        .filter((text) => text !== "unpack ok")
        .join("; ")
        .replace(/^ng \S+ /, "") || "it gave no reason"
    );
  }

  async *#fetch(wishes: string[]): AsyncGenerator<Uint8Array> {
    let isPack = false;
    for await (const packet of await this.#command("fetch", ["no-progress", "ofs-delta", ...wishes, "done"])) {
      if (typeof packet === "string") continue;
      if (!isPack) isPack = this.#text(packet) === "packfile";
      else if (packet[0] === PACK_BAND) yield packet.subarray(1);
      else if (packet[0] === ERROR_BAND) throw refused(this.url, textOf(packet.subarray(1)));
    }
  }

  #text(packet: Uint8Array): string {
    const text = textOf(packet);
    if (text.startsWith("ERR ")) throw refused(this.url, text.slice(4));
    return text;
  }

  async #lines(packets: AsyncIterable<Packet>): Promise<string[]> {
    const lines: string[] = [];
    let last: Packet | undefined;
    for await (last of packets) if (typeof last !== "string") lines.push(this.#text(last));
    // A list that was cut short would look like deleted branches.
    if (last !== "flush") throw damaged("a list ends too soon");
    return lines;
  }

  async #connect(): Promise<Set<string>> {
    if (this.#features) return this.#features;
    const response = await this.#request(ADVERTISEMENT, ANSWER_MS);
    const isGit = response.headers.get("content-type")?.includes("x-git-upload-pack");
    if (!isGit) await response.body?.cancel();
    const lines = isGit ? await this.#lines(readPackets(chunksOf(response))) : [];
    if (!lines.includes("version 2")) {
      throw new GitError(
        `${this.url} does not speak git's protocol version 2. Use the repository's HTTPS clone address`,
      );
    }
    if (lines.includes("object-format=sha256")) {
      throw new GitError(`${this.url} is a SHA-256 repository, which Deckle cannot read. Use "deckle publish" from CI`);
    }
    this.#features = new Set(lines.find((text) => text.startsWith("fetch="))?.split(/[= ]/));
    return this.#features;
  }

  async #command(name: string, args: string[]): Promise<AsyncGenerator<Packet>> {
    await this.#connect();
    const body = encodePackets([line(`command=${name}`), "delimiter", ...args.map(line), "flush"]);
    return readPackets(
      chunksOf(await this.#request("/git-upload-pack", name === "fetch" ? TRANSFER_MS : ANSWER_MS, body)),
    );
  }

  /** Follows redirects itself, so that the token never goes with one to another origin. */
  async #request(path: string, timeoutMs: number, body?: Uint8Array): Promise<Response> {
    let url = new URL(this.#base + path);
    for (let redirects = 0; ; redirects++) {
      this.requests++;
      const response = await fetchOnce(url, this.credentials, timeoutMs, body);
      if (response.ok) {
        if (url.href.endsWith(path)) this.#base = url.href.slice(0, -path.length);
        return response;
      }
      const location = response.status < 400 && response.headers.get("location");
      const next = location && redirects < MOST_REDIRECTS && URL.parse(location, url.href);
      if (!next) throw await explainStatus(this.url, response, this.credentials?.origin === url.origin);
      await response.body?.cancel();
      url = next;
    }
  }
}
