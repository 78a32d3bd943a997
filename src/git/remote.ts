import { Buffer } from "node:buffer";
import { damaged, GitError } from "./error.ts";
import { encodePackets, type Packet, readPackets } from "./pkt-line.ts";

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
const BRANCH = /^([\da-f]{40}) refs\/heads\/(\S+)/;
const [PACK_BAND, ERROR_BAND] = [1, 3];

const line = (text: string): Packet => Buffer.from(`${text}\n`);
const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trim();
const refused = (url: string, said: string): GitError =>
  new GitError(`${url} refused: ${said.slice(0, 300)}. If this is a submodule, push its pinned commit`);

function explainStatus(url: string, status: number): GitError {
  const remedy = [401, 403, 404].includes(status)
    ? "Check the address and, if the repository is private, that DECKLE_GIT_TOKEN may read it"
    : "Deckle tries again within a minute";
  return new GitError(`${url} answered ${status}. ${remedy}`);
}

async function fetchOnce(
  url: URL,
  credentials: Credentials | undefined,
  timeoutMs: number,
  body?: Uint8Array,
): Promise<Response> {
  const headers = new Headers({ "git-protocol": "version=2", "user-agent": "git/deckle" });
  if (body) headers.set("content-type", "application/x-git-upload-pack-request");
  if (credentials?.origin === url.origin) headers.set("authorization", credentials.header);
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    return await fetch(url, { method: body ? "POST" : "GET", headers, body, redirect: "manual", signal });
  } catch (cause) {
    const message = `The git remote at ${url.origin} is unreachable. Check DECKLE_GIT_URL, and that the host is up`;
    throw new GitError(message, { cause });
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
  readonly #credentials: Credentials | undefined;
  #base: string;
  #features: Set<string> | undefined;

  constructor(url: string, credentials: Credentials | undefined) {
    this.url = url;
    this.#base = url;
    this.#credentials = credentials;
  }

  /** Each branch's head. */
  async branches(): Promise<Map<string, string>> {
    const heads = new Map<string, string>();
    for (const text of await this.#lines(await this.#command("ls-refs", ["ref-prefix refs/heads/"]))) {
      const [, commit, name] = BRANCH.exec(text) ?? [];
      if (commit && name) heads.set(name, commit);
    }
    return heads;
  }

  /** A pack of one commit and its trees, less those of `known`. A server that cannot filter adds the blobs. */
  async *fetchCommit(commit: string, known?: string): AsyncGenerator<Uint8Array> {
    const features = await this.#connect();
    const isShallow = features.has("shallow");
    yield* this.#fetch([
      `want ${commit}`,
      ...(isShallow ? ["deepen 1"] : []),
      ...(features.has("filter") ? ["filter blob:none"] : []),
      ...(known && isShallow ? ["thin-pack", `shallow ${known}`, `have ${known}`] : []),
    ]);
  }

  fetchBlobs(ids: Iterable<string>): AsyncGenerator<Uint8Array> {
    return this.#fetch(Array.from(ids, (id) => `want ${id}`));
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
      const response = await fetchOnce(url, this.#credentials, timeoutMs, body);
      if (response.ok) {
        if (url.href.endsWith(path)) this.#base = url.href.slice(0, -path.length);
        return response;
      }
      await response.body?.cancel();
      const location = response.status < 400 && response.headers.get("location");
      const next = location && redirects < MOST_REDIRECTS && URL.parse(location, url.href);
      if (!next) throw explainStatus(this.url, response.status);
      url = next;
    }
  }
}
