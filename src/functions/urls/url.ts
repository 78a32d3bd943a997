import { posix } from "node:path";
import { escapePath } from "../../config/urls.ts";
import { toText, toTextList } from "../../go/values/cast.ts";
import { sortedKeys } from "../../go/values/member.ts";
import { GoMap, GoObject, type Value } from "../../go/values/value.ts";
import { percentDecode, percentEncode, queryEscape } from "../../support/percent-encoding.ts";

/** Go's `url.Values`. */
class Query extends GoMap {
  readonly typeName = "url.Values";
  readonly #values = new Map<string, string[]>();

  constructor(query: string) {
    super();
    // Go leaves out a pair with a semicolon or a broken escape.
    const pairs = query.split("&").filter((pair) => !/;|%(?![\da-f]{2})/i.test(pair));
    for (const [key, value] of new URLSearchParams(`&${pairs.join("&")}`)) this.Add(key, value);
  }

  get size(): number {
    return this.#values.size;
  }

  keys(): Iterable<string> {
    return this.#values.keys();
  }

  get(key: string): string[] | undefined {
    return this.#values.get(key);
  }

  Get(key: Value): string {
    return this.get(toText(key))?.[0] ?? "";
  }

  Has(key: Value): boolean {
    return this.#values.has(toText(key));
  }

  Add(key: Value, value: Value): string {
    return this.Set(key, [...(this.get(toText(key)) ?? []), value]);
  }

  Set(key: Value, value: Value): string {
    this.#values.set(toText(key), toTextList(value));
    return "";
  }

  Del(key: Value): string {
    this.#values.delete(toText(key));
    return "";
  }

  Encode(): string {
    const pairs = (key: string): string[] =>
      (this.get(key) ?? []).map((value) => `${queryEscape(key)}=${queryEscape(value)}`);
    return sortedKeys(this).flatMap(pairs).join("&");
  }
}

class UserInfo extends GoObject {
  readonly typeName = "*url.Userinfo";
  readonly #written: string;

  constructor(written: string) {
    super();
    this.#written = written;
  }

  override toJson(): Value {
    return new Map();
  }

  Username(): string {
    return percentDecode(this.#written.replace(/:.*/s, ""));
  }

  String(): string {
    return this.#written;
  }
}

const escapeFragment = (text: string): string => text.replace(/[^\w.~$&+,/:;=?@!()*-]+/g, percentEncode);

/** The written form stays if it is a valid escaping. */
function escaped(written: string, plain: string, escapeAll: (text: string) => string): string {
  return /^[\w.~!$&'()*+,;=:@[\]%/?-]+$/.test(written) ? written : escapeAll(plain);
}

/** Go's `url.URL`. Unlike JavaScript's URL, it may be relative, and it keeps what was written. */
export class Url extends GoObject {
  readonly typeName = "*url.URL";
  readonly Scheme: string;
  readonly Opaque: string;
  readonly User: UserInfo | null;
  readonly Host: string;
  readonly Path: string;
  readonly Fragment: string;
  readonly RawQuery: string;
  readonly RawPath: string;
  readonly RawFragment: string;
  readonly ForceQuery: boolean;
  readonly OmitHost: boolean;

  constructor(text: string) {
    super();
    const [, scheme = "", rest = "", query, fragment = ""] =
      /^(?:([a-z][a-z\d+.-]*):)?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is.exec(text) ?? [];
    const hasAuthority = rest.startsWith("//") && (scheme !== "" || !rest.startsWith("///"));
    const [, user, host = "", afterHost = rest] = (hasAuthority && /^\/\/(?:([^/]*)@)?([^/]*)(.*)$/s.exec(rest)) || [];
    const fault = faultIn(text, scheme ? "" : rest, host);
    if (fault) throw new Error(`parse ${JSON.stringify(text)}: ${fault}`);
    this.Scheme = scheme.toLowerCase();
    this.Opaque = scheme && !rest.startsWith("/") ? rest : "";
    this.User = user === undefined ? null : new UserInfo(user);
    this.Host = percentDecode(host);
    const path = this.Opaque ? "" : afterHost;
    this.Path = percentDecode(path);
    this.Fragment = percentDecode(fragment);
    this.RawQuery = query ?? "";
    this.RawPath = escapePath(this.Path) === path ? "" : path;
    this.RawFragment = escapeFragment(this.Fragment) === fragment ? "" : fragment;
    this.ForceQuery = query === "";
    this.OmitHost = scheme !== "" && !hasAuthority && rest.startsWith("/");
  }

  /** Everything before the path. */
  #origin(): string {
    const scheme = this.Scheme && `${this.Scheme}:`;
    const hasAuthority =
      this.Host !== "" || this.User !== null || (scheme !== "" && this.Path !== "" && !this.OmitHost);
    if (!hasAuthority) return scheme;
    return `${scheme}//${this.User ? `${this.User.String()}@` : ""}${this.Host.replace(/[\u0080-\uffff]+/g, percentEncode)}`;
  }

  #query(): string {
    return this.RawQuery || this.ForceQuery ? `?${this.RawQuery}` : "";
  }

  #fragment(): string {
    return this.Fragment && `#${this.EscapedFragment()}`;
  }

  String(): string {
    return this.#origin() + (this.Opaque || this.EscapedPath()) + this.#query() + this.#fragment();
  }

  EscapedPath(): string {
    return escaped(this.RawPath, this.Path, escapePath);
  }

  EscapedFragment(): string {
    return escaped(this.RawFragment, this.Fragment, escapeFragment);
  }

  Hostname(): string {
    return this.Host.replace(/:\d*$/, "").replace(/^\[(.*)\]$/, "$1");
  }

  Port(): string {
    return /:(\d*)$/.exec(this.Host)?.[1] ?? "";
  }

  IsAbs(): boolean {
    return this.Scheme !== "";
  }

  Query(): Query {
    return new Query(this.RawQuery);
  }

  RequestURI(): string {
    return (this.Opaque || this.EscapedPath() || "/") + this.#query();
  }

  JoinPath(...elements: Value[]): Url {
    if (this.Opaque) return this;
    const parts = [this.EscapedPath(), ...elements.flatMap(toTextList)];
    const joined = posix.join("/", ...parts).replace(/\/$/, "") + (parts.at(-1)?.endsWith("/") ? "/" : "");
    const path = this.Host || this.Path.startsWith("/") ? joined || "/" : joined.slice(1);
    const written = escaped(path.includes("?") ? "" : path, percentDecode(path), escapePath);
    return new Url(this.#origin() + written + this.#query() + this.#fragment());
  }

  Parse(reference: Value): Url {
    return this.ResolveReference(new Url(toText(reference)));
  }

  ResolveReference(reference: Value): Url {
    if (!(reference instanceof Url)) throw new Error("needs a URL from urls.Parse");
    if (reference.Scheme) return reference;
    if (reference.Host) return new Url((this.Scheme && `${this.Scheme}:`) + reference.String());
    const [base, path] = [this.EscapedPath(), reference.EscapedPath()];
    const full = path.startsWith("/") ? path : path ? base.slice(0, base.lastIndexOf("/") + 1) + path : base;
    const resolved = full && posix.join("/", full.replace(/(^|\/)\.\.?$/, "$&/"));
    const query = reference.#query() || (path ? "" : this.#query());
    return new Url(this.#origin() + resolved + query + reference.#fragment());
  }
}

function faultIn(text: string, relativePart: string, host: string): string | undefined {
  if (/[^ -\uffff]|\x7f/.test(text.replace(/#.*/s, ""))) return "invalid control character in URL";
  if (/^[^/]*:/.test(relativePart)) return "first path segment in URL cannot contain colon; begin it with ./";
  if (/[ \\^`{|}]/.test(host)) return "invalid character in host name";
  return /:[^:]*$/.test(host.replace(/^\[.*\]/, "").replace(/:\d*$/, "")) ? "invalid port after host" : undefined;
}
