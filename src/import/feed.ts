import { decodeText } from "../data/text.ts";
import { SiteError } from "../support/error.ts";
import { readJsonFeed } from "./json-feed.ts";
import type { Feed } from "./types.ts";
import { readXmlFeed } from "./xml-feed.ts";

/** `source` is the feed's file name or URL. */
export function readFeed(bytes: Uint8Array, source: string): Feed {
  const text = decodeFeed(bytes, source);
  const feed = /^\s*\{/.test(text) ? readJsonFeed(text, source) : readXmlFeed(text, source);
  if (feed) return feed;
  const remedy = /<html/i.test(text) ? "It is a web page: give the address of its feed" : "Give the feed's file or URL";
  throw new SiteError(`this is not an RSS, Atom or JSON feed. ${remedy}`, { file: source });
}

function decodeFeed(bytes: Uint8Array, source: string): string {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const encoding = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
  try {
    return decodeText(bytes, encoding);
  } catch (cause) {
    const reason = `the encoding "${encoding}" is unknown. Convert the feed to UTF-8, and say so in its first line`;
    throw new SiteError(reason, { file: source, line: 1 }, { cause });
  }
}
