import { escapePattern } from "../../support/patterns.ts";

/* The Worker's front path uses this, so it must import nothing of the engine. */

/** What a rule applies to. */
export interface UrlPattern {
  readonly host?: string | undefined;
  /** Decoded. It may have one `*` and any `:name`s. */
  readonly path: string;
  /** Each must be in the query. A value that begins with a colon is a name, and matches any. */
  readonly query?: readonly (readonly [key: string, value: string])[] | undefined;
}

export interface Asked {
  readonly url: URL;
  /** Decoded. */
  readonly path: string;
}

const compiled = new WeakMap<UrlPattern, { expression: RegExp; names: string[] }>();
const withoutLastSlash = (path: string): string => path.replace(/\/$/, "");

function compile(path: string) {
  const names: string[] = [];
  const source = withoutLastSlash(path).replace(/\/\*$|\*|(?<=\/):(\w+)|[^*:/]+|./g, (part, name?: string) => {
    if (!name && !part.endsWith("*")) return escapePattern(part);
    names.push(name ?? "splat");
    return name ? "([^/]+)" : part === "*" ? "(.*)" : "(?:/(.*))?";
  });
  return { expression: new RegExp(`^${source}/?$`), names };
}

/** The values of its names, or undefined if it does not apply. A last slash makes no difference. */
export function matchUrl(pattern: UrlPattern, { url, path }: Asked): Map<string, string> | undefined {
  if (pattern.host && pattern.host !== url.hostname) return undefined;
  const values = new Map<string, string>();
  for (const [key, wanted] of pattern.query ?? []) {
    const given = url.searchParams.get(key);
    if (given === null || (!wanted.startsWith(":") && given !== wanted)) return undefined;
    if (wanted.startsWith(":")) values.set(wanted.slice(1), given);
  }
  if (!/[*:]/.test(pattern.path)) return withoutLastSlash(pattern.path) === withoutLastSlash(path) ? values : undefined;
  const { expression, names } = compiled.get(pattern) ?? compile(pattern.path);
  compiled.set(pattern, { expression, names });
  const match = expression.exec(path);
  for (const [at, name] of names.entries()) values.set(name, match?.[at + 1] ?? "");
  return match ? values : undefined;
}

/** Undefined unless the text is a path, or an address, with one `*` at most. */
export function readPattern(text: string): UrlPattern | undefined {
  const [, host, path = ""] = /^(?:https?:\/\/([^/]+))?(.*)$/.exec(text) ?? [];
  if ((!host && !/^[/*]/.test(path)) || path.split("*").length > 2) return undefined;
  const whole = path.startsWith("/") ? path : `/${path}`;
  try {
    return { host: host?.toLowerCase(), path: decodeURI(whole).normalize("NFC") };
  } catch {
    return { host: host?.toLowerCase(), path: whole };
  }
}
