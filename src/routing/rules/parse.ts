import { decodeData } from "../../data/data.ts";
import { toPlain } from "../../go/values/cast.ts";
import type { Position, Warn } from "../../support/error.ts";
import { readPattern, type UrlPattern } from "./pattern.ts";
import type { HeaderRule } from "./summary.ts";

/*
 * Netlify's dialect, with what Cloudflare's adds. Where they disagree Netlify's holds: the status is 301 unless it is
 * given, a page wins over a rule without `!`, and a last slash makes no difference.
 */

export interface RedirectRule {
  readonly pattern: UrlPattern;
  readonly to: string;
  readonly status: number;
  readonly isForced: boolean;
}

export interface Rules {
  readonly redirects: RedirectRule[];
  readonly headers: HeaderRule[];
}

const STATUSES = [200, 301, 302, 303, 307, 308, 404, 410];
const MOST_HEADER_RULES = 100;
const LONGEST_VALUE = 8000;
/** Deckle sets these from the answer itself. A cookie could also sign the owner out. */
const OWN_HEADERS =
  /^(content-(length|encoding|range)|transfer-encoding|connection|location|date|etag|set-cookie|server-timing)$/;

interface Written {
  readonly from: string;
  readonly to: string;
  readonly query: readonly (readonly [string, string])[];
  readonly status: number;
  readonly isForced: boolean;
  readonly conditions: readonly string[];
}

function whyLeftOut({ to, status, conditions }: Written): string | undefined {
  if (conditions.some((name) => /^role/i.test(name)))
    return "Deckle has no roles, so these pages are open to everyone. Make them private";
  if (conditions.length > 0) return `a rule cannot depend on ${conditions.join(" or ")}`;
  if (!STATUSES.includes(status)) return `its status must be one of ${STATUSES.join(", ")}`;
  if (!to) return "it has no target";
  const isRedirect = status >= 300 && status < 400;
  return isRedirect || !/^([a-z]+:)?\/\//i.test(to)
    ? undefined
    : "Deckle does not fetch pages from other hosts. Redirect there instead";
}

export class RuleReader implements Rules {
  readonly redirects: RedirectRule[] = [];
  readonly headers: HeaderRule[] = [];
  readonly #warn: Warn;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  readRedirects(text: string, file: string): void {
    for (const [at, line] of text.split("\n").entries()) {
      const [from, ...words] = line
        .replace(/(^|\s)#.*/s, "")
        .trim()
        .split(/\s+/);
      if (!from) continue;
      const target = words.findIndex((word) => !/^[^/:=]+=/.test(word));
      const [to = "", ...rest] = target < 0 ? [] : words.slice(target);
      const [, status = "301", mark] = /^(\d+)(!)?$/.exec(rest[0] ?? "") ?? [];
      const query = [...new URLSearchParams(words.slice(0, Math.max(0, target)).join("&"))];
      const conditions = rest.filter((word) => word.includes("=")).map((word) => word.split("=", 1)[0] ?? "");
      this.#addRedirect(
        { from, to, query, status: Number(status), isForced: mark === "!", conditions },
        { file, line: at + 1 },
      );
    }
  }

  readHeaders(text: string, file: string): void {
    let rule: { headers: [string, string | null][] } | undefined;
    for (const [at, line] of text
      .split("\n")
      .map((line) => line.trim())
      .entries()) {
      const position = { file, line: at + 1 };
      if (line === "" || line.startsWith("#")) continue;
      if (/^([/*]|https?:\/\/)/.test(line)) rule = this.#addHeaderRule(line, position);
      else if (line.startsWith("!")) this.#addHeader(rule, line.slice(1).trim(), null, position);
      else this.#addHeader(rule, line.split(":", 1)[0] ?? "", line.slice(line.indexOf(":") + 1), position);
    }
  }

  readNetlify(text: string, file: string): void {
    const { redirects, headers } = Object(toPlain(decodeData(text, "toml", file) ?? null));
    const lineOf = (value: unknown) => ({
      file,
      line: text.slice(0, Math.max(0, text.indexOf(`${value}`))).split("\n").length,
    });
    const pairsOf = (table: unknown) =>
      Object.entries(Object(table)).map(([key, value]) => [key, [value].flat().join(", ")] as const);
    for (const { from, to = "", status = 301, force, query, conditions, signed } of Array.isArray(redirects)
      ? redirects
      : []) {
      const names = [...Object.keys(Object(conditions)), ...(signed ? ["a signature"] : [])];
      const written = {
        from: `${from}`,
        to: `${to}`,
        query: pairsOf(query),
        status: Number(status),
        isForced: force === true,
        conditions: names,
      };
      this.#addRedirect(written, lineOf(from));
    }
    for (const { for: path, values } of Array.isArray(headers) ? headers : []) {
      const rule = this.#addHeaderRule(`${path}`, lineOf(path));
      for (const [name, value] of pairsOf(values))
        this.#addHeader(rule, name, value.replace(/\s+/g, " "), lineOf(name));
    }
  }

  #addRedirect(written: Written, position: Position): void {
    const { from, to, query, status, isForced } = written;
    // Netlify takes a path without its first slash.
    const pattern = readPattern(/^([/*]|https?:)/.test(from) ? from : `/${from}`);
    const fault = pattern ? whyLeftOut(written) : "a path may have one * at most";
    if (fault || !pattern) this.#warn(`this rule is left out: ${fault}`, position);
    else
      this.redirects.push({
        pattern: { ...pattern, query: query.length > 0 ? query : undefined },
        to,
        status,
        isForced,
      });
  }

  #addHeaderRule(path: string, position: Position) {
    const pattern = readPattern(path);
    const rule = { headers: [] as [string, string | null][] };
    if (pattern && this.headers.length < MOST_HEADER_RULES) this.headers.push({ pattern, ...rule });
    else
      this.#warn(
        `this rule is left out: a site may have ${MOST_HEADER_RULES}, each for a path with one * at most`,
        position,
      );
    return rule;
  }

  #addHeader(
    rule: { headers: [string, string | null][] } | undefined,
    written: string,
    value: string | null,
    position: Position,
  ): void {
    const name = written.trim().toLowerCase();
    const isWellFormed =
      /^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t -~]*$/.test(value ?? "") && (value?.length ?? 0) <= LONGEST_VALUE;
    if (name === "basic-auth")
      this.#warn("Deckle asks for no password, so these pages are open to everyone. Make them private", position);
    else if (OWN_HEADERS.test(name))
      this.#warn(`this header is left out, since Deckle sets ${written.trim()} itself`, position);
    else if (!rule || !isWellFormed)
      this.#warn('this line is left out: write a path, and under it lines of "Name: value" in ASCII', position);
    else rule.headers.push([name, value?.trim() ?? null]);
  }
}
