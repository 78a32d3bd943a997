import { decodeText } from "../../data/text.ts";
import type { LoadedEdition } from "../../render/loaded-edition.ts";
import type { Renderer } from "../../render/renderer.ts";
import { SiteError, type Warn } from "../../support/error.ts";
import { encodePath } from "../../support/percent-encoding.ts";
import { ownOutputAt } from "../resolve.ts";
import { type RedirectRule, RuleReader, type Rules } from "./parse.ts";
import { type Asked, matchUrl, type UrlPattern } from "./pattern.ts";
import type { RuleSummary } from "./summary.ts";

const NETLIFY = "netlify.toml";
/** The summary travels with the pointer. Past this, every request is checked against the rules themselves. */
const MOST_FORCED = 100;

/** Hosts read these files from what Hugo writes, so a template may make them. */
async function textAt(renderer: Renderer, name: string): Promise<[text: string, file: string]> {
  const output = await ownOutputAt(renderer, `/${name}`);
  if (output?.kind === "file")
    return [decodeText(await renderer.context.storage.blobs.read(output.file.ref)), output.file.path];
  const body = output?.kind === "document" ? output.body : "";
  const text = typeof body === "string" ? body : decodeText(body instanceof Uint8Array ? body : body.bytes());
  return [text, `${name} (made by a template)`];
}

async function readRules(renderer: Renderer, warn: Warn): Promise<Rules> {
  const reader = new RuleReader(warn);
  const netlify = renderer.run(({ files }) => {
    const entry = files.get(NETLIFY);
    return entry && decodeText(files.read(entry));
  });
  const [redirects, headers, { value }] = await Promise.all([
    textAt(renderer, "_redirects"),
    textAt(renderer, "_headers"),
    netlify,
  ]);
  reader.readRedirects(...redirects);
  reader.readHeaders(...headers);
  try {
    if (value) reader.readNetlify(value, NETLIFY);
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    warn(`its redirects and headers are left out: ${error.reason}`, error.position);
  }
  return reader;
}

export async function summariseRules(renderer: Renderer, warn: Warn): Promise<RuleSummary | undefined> {
  const { redirects, headers } = await readRules(renderer, warn);
  if (redirects.length + headers.length === 0) return undefined;
  // An imported blog has a rule for each "/?p=12", and one pattern stands for them all.
  const loosened = ({ pattern }: RedirectRule): UrlPattern => ({
    ...pattern,
    query: pattern.query?.map(([key]) => [key, ":any"]),
  });
  const forced = [
    ...new Map(
      redirects
        .filter(({ isForced }) => isForced)
        .map(loosened)
        .map((one) => [JSON.stringify(one), one]),
    ).values(),
  ];
  return {
    hasRedirects: redirects.length > 0,
    forced: forced.length > MOST_FORCED ? [{ path: "/*" }] : forced,
    headers,
  };
}

const known = new WeakMap<LoadedEdition, readonly RedirectRule[]>();

export interface Ruled {
  readonly status: number;
  /** A URL for a redirect, and otherwise the encoded path of what to send. */
  readonly to: string;
}

/** What the first rule that matches says. For a URL that has a page, only one with `!` counts. */
export async function ruleFor(renderer: Renderer, asked: Asked, isMissing: boolean): Promise<Ruled | undefined> {
  const rules = known.get(renderer.edition) ?? (await readRules(renderer, () => {})).redirects;
  known.set(renderer.edition, rules);
  for (const { pattern, to: template, status, isForced } of rules) {
    const values = (isForced || isMissing) && matchUrl(pattern, asked);
    if (!values) continue;
    const isInPath = (name: string) => !pattern.query?.some(([, value]) => value === `:${name}`);
    const filled = template.replace(/:(\w+)/g, (whole, name: string) => {
      const value = values.get(name);
      return value === undefined ? whole : isInPath(name) ? encodePath(value) : encodeURIComponent(value);
    });
    // What a reader typed must not turn a path into another host.
    const to = /^([a-z][\w+.-]*:|\/\/)/i.test(template) ? filled : filled.replace(/^[/\\]*/, "/");
    const keepsQuery = !pattern.query && !to.includes("?");
    const target = keepsQuery && status !== 200 ? to.replace(/(?=#|$)/, () => asked.url.search) : to;
    if (URL.parse(target, asked.url.href)?.href !== asked.url.href) return { status, to: target };
  }
  return undefined;
}
