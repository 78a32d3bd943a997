import { posix } from "node:path";
import { makeMediaType, mediaTypeOfFile } from "../../config/media-types.ts";
import type { MediaType, SiteConfig } from "../../config/types.ts";
import { nanosOf, parseDuration } from "../../go/time/duration.ts";
import { fromPlain, toTextList } from "../../go/values/cast.ts";
import type { Value, ValueMap } from "../../go/values/value.ts";
import type { Need } from "../../passes/needs.ts";
import { SiteError } from "../../support/error.ts";
import { storedBody } from "../body.ts";
import { keyOf, PREFIX } from "../derived.ts";
import type { AssetHost } from "../host.ts";
import { entriesOf, type Options } from "../options.ts";
import type { Resource } from "../resource.ts";
import { globalResource } from "../transforms.ts";
import { checkPolicy, LONGEST_TIMEOUT_MS, type RemoteRequest, shownUrl } from "./fetch.ts";
import { loadCopy, type RemoteCopy } from "./store.ts";

const USUAL_TIMEOUT_MS = 10_000;

function timeoutMs(value: Value | undefined): number {
  if (value === undefined || value === null) return USUAL_TIMEOUT_MS;
  const duration = typeof value === "string" ? parseDuration(value) : value;
  if (duration === undefined) throw new SiteError(`the timeout must be a duration such as "5s", not "${value}"`);
  return Math.min(LONGEST_TIMEOUT_MS, Math.max(1, Math.ceil(Number(nanosOf(duration)) / 1e6)));
}

function mediaTypeOf(config: SiteConfig, { sniffed }: RemoteCopy, headers: Headers, name: string): MediaType {
  if (sniffed) return mediaTypeOfFile(config, `file.${sniffed}`);
  const declared = (headers.get("Content-Type") ?? "").replace(/;.*/, "").trim().toLowerCase();
  const byName = mediaTypeOfFile(config, name);
  const isVague = /^(?:|text\/plain|application\/octet-stream)$/.test(declared);
  if (isVague && byName.suffixes.length > 0) return byName;
  const listed = config.mediaTypes.get(declared);
  // Such as "application/x-javascript", "text/xml" and "application/vnd.github+json".
  const suffix = /(?:javascript|json|xml|yaml|toml)$/.exec(declared)?.[0].replace("javascript", "js");
  if (!listed && suffix) return mediaTypeOfFile(config, `file.${suffix}`);
  return listed ?? (isVague ? byName : makeMediaType(declared, byName.suffixes));
}

function dataOf(copy: RemoteCopy, headers: Headers, wanted: readonly string[]): ValueMap {
  const titled = (name: string) => name.toLowerCase().replace(/\b\w/g, (letter) => letter.toUpperCase());
  const shown = wanted.filter((name) => headers.has(name)).map((name) => [titled(name), [headers.get(name)]]);
  return fromPlain({
    StatusCode: copy.status,
    Status: `${copy.status} ${copy.statusText}`,
    ContentLength: Number(headers.get("Content-Length") ?? copy.length),
    ContentType: headers.get("Content-Type") ?? "",
    TransferEncoding: headers.get("Transfer-Encoding")?.split(", ") ?? [],
    Headers: Object.fromEntries(shown),
  }) as ValueMap;
}

/** Nil for a 404, as in Hugo. */
export function getRemote(host: AssetHost, url: string, options: Options): Resource | null {
  const request: RemoteRequest = {
    url,
    method: options.text("method", "GET").toUpperCase(),
    headers: entriesOf(options.get("headers")).flatMap(([name, values]) =>
      toTextList(values).map((value): [string, string] => [name, value]),
    ),
    body: options.text("body"),
    timeoutMs: timeoutMs(options.get("timeout")),
    policy: host.config.security.http,
  };
  checkPolicy(request);
  host.readRemote();
  const key = keyOf(request, options.text("key"));
  // It has no weight, so that a refresh shows in the next render.
  const need: Need<RemoteCopy> = {
    key: `${PREFIX}/remote/${key}`,
    load: (storage) => loadCopy(storage, key, request, Date.now()),
  };
  // Nil is a placeholder that templates expect, and lets a page's files be fetched at once.
  const copy = host.needs.want(need);
  if (!copy || copy.status === 404) return null;
  const headers = new Headers([...copy.headers]);
  const given = /filename="?([^";]+)/.exec(headers.get("Content-Disposition") ?? "")?.[1];
  const { name, base } = posix.parse(given ?? new URL(url).pathname);
  const mediaType = mediaTypeOf(host.config, copy, headers, base);
  const suffix = mediaType.suffixes.slice(0, 1).map((first) => `.${first}`);
  const path = `${name.replace(/[^\w.-]+/g, "-")}_${BigInt(`0x${keyOf(key, copy.hash).slice(0, 16)}`)}${suffix}`;
  return globalResource(host, path, storedBody({ kind: "stored", hash: copy.hash }), shownUrl(url)).derive({
    mediaType,
    data: () => dataOf(copy, headers, options.list("responseHeaders")),
  });
}
