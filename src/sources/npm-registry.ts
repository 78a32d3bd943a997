import { Buffer } from "node:buffer";
import { createHash, hash } from "node:crypto";
import { createTarDecoder } from "modern-tar";
import maxSatisfying from "semver/ranges/max-satisfying.js";
import { isSitePath } from "../storage/site-files.ts";
import { markPassing, SiteError } from "../support/error.ts";
import { cached, MOST_BYTES, type NamedBytes, type Network } from "./downloads.ts";
import type { Pinned } from "./npm-lock.ts";

const MOST_PACKED_BYTES = 40 << 20;
const TRANSFER_MS = 120_000;
const ALGORITHMS = ["sha512", "sha384", "sha256", "sha1"];

interface Packument {
  readonly "dist-tags"?: Record<string, string>;
  readonly versions?: Record<string, { dist?: { tarball?: string; integrity?: string; shasum?: string } }>;
}

async function download(url: string, accept = "*/*"): Promise<Uint8Array> {
  const { origin, protocol } = URL.parse(url) ?? {};
  if (!protocol?.startsWith("http"))
    throw new SiteError("it is not from a registry. Commit its files, or install it and publish the folder");
  const unreachable = (cause: unknown) =>
    markPassing(new SiteError(`${origin} is unreachable. Deckle tries again shortly`, undefined, { cause }));
  const response = await fetch(url, { headers: { accept }, signal: AbortSignal.timeout(TRANSFER_MS) }).catch((cause) =>
    Promise.reject(unreachable(cause)),
  );
  if (!response.ok) {
    await response.body?.cancel();
    const isBusy = response.status === 429 || response.status >= 500;
    const remedy = isBusy
      ? "Deckle tries again shortly"
      : "Check its name and version. A private package must be committed, or installed and published from the folder";
    const error = new SiteError(`${origin} answered ${response.status}. ${remedy}`);
    throw isBusy ? markPassing(error) : error;
  }
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of response.body ?? []) {
      length += chunk.length;
      if (length > MOST_PACKED_BYTES) break;
      chunks.push(chunk);
    }
  } catch (cause) {
    throw unreachable(cause);
  }
  if (length > MOST_PACKED_BYTES)
    throw new SiteError(`it is over ${MOST_PACKED_BYTES >> 20} MiB. Commit the files that the site uses`);
  return Buffer.concat(chunks);
}

/** The strongest of the hashes that Subresource Integrity lists must match. */
function checkIntegrity(bytes: Uint8Array, integrity: string): void {
  const listed = integrity.split(/\s+/);
  const algorithm = ALGORITHMS.find((name) => listed.some((one) => one.startsWith(`${name}-`)));
  if (algorithm && listed.includes(`${algorithm}-${createHash(algorithm).update(bytes).digest("base64")}`)) return;
  throw new SiteError(
    "what came does not match its integrity hash, so it was not used. Check the registry and the lock file",
  );
}

export class Registry {
  readonly #network: Network;
  readonly #own: Readonly<Record<string, string>>;
  requests = 0;

  /** `own` are those of the site's .npmrc, by scope. */
  constructor(network: Network, own: Readonly<Record<string, string>>) {
    this.#network = network;
    this.#own = own;
  }

  #ownFor(name: string): string | undefined {
    return this.#own[name.startsWith("@") ? name.slice(0, name.indexOf("/")) : ""] ?? this.#own[""];
  }

  async #baseFor(name: string): Promise<string> {
    const base = this.#ownFor(name) ?? (await this.#network.registry());
    if (base) return base.replace(/\/$/, "");
    throw new SiteError(
      'no registry is known. Commit a lock file, or run "deckle deploy" again, which sets DECKLE_NPM_REGISTRY',
    );
  }

  /** The newest version in a range, or that of a tag. */
  async resolve(name: string, range: string): Promise<Pinned> {
    this.requests++;
    const url = `${await this.#baseFor(name)}/${name.replace("/", "%2f")}`;
    const bytes = await download(url, "application/vnd.npm.install-v1+json, application/json");
    const { versions = {}, "dist-tags": tags = {} }: Packument = await new Response(bytes)
      .json()
      .then(Object, () => ({}));
    const latest = tags.latest && maxSatisfying([tags.latest], range);
    const version = tags[range] ?? (latest || maxSatisfying(Object.keys(versions), range));
    const { tarball, integrity, shasum } = (version && versions[version]?.dist) || {};
    if (!version || !tarball)
      throw new SiteError(`the registry has no version that matches "${range}". Correct package.json`);
    return {
      name,
      version,
      resolved: tarball,
      integrity: integrity ?? (shasum && `sha1-${Buffer.from(shasum, "hex").toString("base64")}`),
    };
  }

  async #tarball({ name, version, resolved }: Pinned): Promise<Uint8Array> {
    this.requests++;
    const fromRegistry = async () =>
      download(`${await this.#baseFor(name)}/${name}/-/${name.replace(/.*\//, "")}-${version}.tgz`);
    const isOfRegistry = resolved?.includes(`/${name}/-/`) ?? true;
    if (!resolved || (isOfRegistry && this.#ownFor(name))) return fromRegistry();
    // A lock file names the registry of whoever wrote it. Its hash makes any other as good.
    return download(resolved).catch((error) =>
      isOfRegistry ? fromRegistry().catch(() => Promise.reject(error)) : Promise.reject(error),
    );
  }

  /** A package's files. None of its scripts is run. */
  async *files(locked: Pinned): AsyncGenerator<NamedBytes> {
    // Newer versions of Yarn record a hash of their own, which says nothing of the registry's file.
    const pinned = locked.integrity ? locked : await this.resolve(locked.name, locked.version);
    const { integrity = "" } = pinned;
    const packed = await cached(this.#network, `packages/${hash("sha1", integrity)}`, async () => {
      const bytes = await this.#tarball(pinned);
      checkIntegrity(bytes, integrity);
      return bytes;
    });
    try {
      const entries = new Blob([packed])
        .stream()
        .pipeThrough(new DecompressionStream("gzip"))
        .pipeThrough(createTarDecoder());
      for await (const { header, body } of entries) {
        const path = header.name
          .replace(/^[^/]*\//, "")
          .replace(/^(?:\.\/)+/, "")
          .normalize("NFC");
        if (/^\/|(?:^|[\\/])\.\.(?:[\\/]|$)/.test(header.name))
          throw new SiteError(`its file ${header.name} leads outside its folder`);
        if (header.size > MOST_BYTES / 4) throw new SiteError(`its file ${path} is over ${(MOST_BYTES / 4) >> 20} MiB`);
        if (header.type === "file" && isSitePath(`package/${path}`))
          yield [path, new Uint8Array(await new Response(body).arrayBuffer())];
        // Cancelling a body may stall the decoder.
        else await body.pipeTo(new WritableStream());
      }
    } catch (cause) {
      throw cause instanceof SiteError ? cause : new SiteError("its archive is damaged", undefined, { cause });
    }
  }
}
