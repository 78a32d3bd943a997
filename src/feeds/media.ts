import { hash } from "node:crypto";
import { Resource } from "../assets/index.ts";
import { getAsset } from "../assets/lookup.ts";
import { fetchRemote } from "../assets/remote/fetch.ts";
import { mediaTypeOfFile } from "../config/media-types.ts";
import type { SiteConfig } from "../config/types.ts";
import { escapeUrl } from "../config/urls.ts";
import { parseDuration } from "../go/time/duration.ts";
import { tryText } from "../go/values/cast.ts";
import { isDictionary, isList, type Value } from "../go/values/value.ts";
import type { Page } from "../objects/page/page.ts";
import type { Need } from "../passes/needs.ts";
import { decodeRecord, encodeRecord, type Versioned } from "../storage/records.ts";
import { SiteError } from "../support/error.ts";
import { decodePath } from "../support/percent-encoding.ts";
import { absoluteUrl } from "./absolute-links.ts";
import type { Enclosure, FeedHost } from "./types.ts";

const HEAD_TIMEOUT_MS = 3000;
const MINUTE = 60_000;

/** Front matter names one file or several, each by its path or as a map with `url` or `src`. */
function namedFiles(value: Value): { path: string; field: (name: string) => string }[] {
  return (isList(value) ? [...value] : [value]).flatMap((item) => {
    const field = (name: string) => (isDictionary(item) && tryText(item.get(name) ?? "")) || "";
    const path = field("url") || field("src") || tryText(item ?? "");
    return path ? [{ path, field }] : [];
  });
}

/** Looks in the page's bundle, then in assets/. Anything else is a URL, or a path from the base URL. */
function locate(page: Page, path: string): { url: string; resource?: Resource } {
  const { baseURL } = page.site.config;
  if (/^(https?:)?\/\//i.test(path)) return { url: absoluteUrl(escapeUrl(path), baseURL) };
  const resource = page.Resources().Get(path) ?? getAsset(page.project.rendering.assets, path);
  if (resource instanceof Resource) return { url: absoluteUrl(resource.Permalink()), resource };
  return { url: absoluteUrl(escapeUrl(`.${path.replace(/^\/?/, "/")}`), baseURL) };
}

export function imageOf(page: Page, read: (key: string) => Value): string {
  const [image] = ["thumbnail", "image", "images"].flatMap((key) => namedFiles(read(key)));
  return image ? locate(page, image.path).url : "";
}

interface RemoteFacts extends Versioned {
  readonly length: number;
  readonly type: string;
}

/** Asks a file's server once, and keeps the answer. A server that fails is asked again after a minute. */
function remoteFactsNeed(url: string, { security }: SiteConfig): Need<RemoteFacts | undefined> {
  const key = `feeds/enclosures/${hash("sha1", url, "hex")}`;
  const policy = { ...security.http, methods: ["HEAD"] };
  const headers: [string, string][] = [["Accept-Encoding", "identity"]];
  return {
    key: `${key} ${Math.floor(Date.now() / MINUTE)}`,
    weigh: () => 128,
    async load({ derived }) {
      const stored = await derived.get(key);
      if (stored) return decodeRecord<RemoteFacts>(stored, key);
      const request = { url, method: "HEAD", headers, body: "", timeoutMs: HEAD_TIMEOUT_MS, policy };
      const response = await fetchRemote(request).catch((error: unknown) => {
        if (!(error instanceof SiteError)) throw error;
      });
      if (response?.status !== 200) return undefined;
      const answer = new Headers([...response.headers]);
      const type = /^(audio|video)\/[\w.+-]+/.exec(answer.get("content-type") ?? "")?.[0] ?? "";
      const facts: RemoteFacts = { version: 1, length: Number(answer.get("content-length")) || 0, type };
      await derived.put(key, encodeRecord(facts));
      return facts;
    },
  };
}

function measure(page: Page, url: string, resource: Resource | undefined, host: FeedHost): Partial<RemoteFacts> {
  if (resource) {
    const { recipe } = resource.spec.body;
    return { length: recipe?.kind === "file" ? recipe.file.ref[2] : resource.bytes()?.length };
  }
  const { config } = page.site;
  const base = absoluteUrl(config.baseURL);
  if (url.startsWith(base)) {
    const path = withoutQuery(url.slice(base.length - 1));
    return { length: host.sizeAt(decodePath(path) ?? path) };
  }
  const { needs } = page.project.rendering;
  const facts = needs.want(remoteFactsNeed(url, config));
  if (!facts) host.markVolatile();
  return facts ?? {};
}

const withoutQuery = (url: string): string => url.replace(/[?#].*/s, "");

/** Takes seconds, "1:02:03" or "62m3s". */
function secondsIn(text: string): number | undefined {
  const seconds = /^\d+(:\d+){0,2}(\.\d+)?$/.test(text)
    ? text.split(":").reduce((sum, part) => sum * 60 + Number(part), 0)
    : parseDuration(text)?.Seconds().value;
  return seconds && seconds > 0 ? Math.ceil(seconds) : undefined;
}

export function enclosuresOf(page: Page, host: FeedHost): Enclosure[] {
  return namedFiles(page.ownParam("audio")).map(({ path, field }, at) => {
    const { url, resource } = locate(page, path);
    const stated = Number(field("length"));
    const found = Number.isSafeInteger(stated) && stated > 0 ? { length: stated } : measure(page, url, resource, host);
    if (found.length === undefined) {
      const remedy = "check its name, or write audio as a map with url and length";
      page.project.rendering.warn(`the size of the audio "${path}" is not known; ${remedy}`, { file: page.entry.file });
    }
    const pageDuration = at === 0 ? (page.ownParam("duration") ?? page.ownParam("clip.duration")) : null;
    return {
      url,
      length: found.length ?? 0,
      type: field("type") || found.type || mediaTypeOfFile(page.site.config, withoutQuery(url)).type,
      seconds: secondsIn(field("duration") || (tryText(pageDuration ?? "") ?? "")),
    };
  });
}
