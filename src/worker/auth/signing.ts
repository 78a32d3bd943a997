import { Buffer } from "node:buffer";
import { createHmac, hash, timingSafeEqual } from "node:crypto";

/** What each kind of signed token holds. A token of one kind is never accepted as another. */
interface Claims {
  /** `writing` is the pointer's at the time. Without it, the owner can only read. */
  login: { readonly writing?: string | undefined };
  owner: { readonly writing?: string | undefined };
  /** Only the editor's own documents hold one, which shows that a request came from them. */
  form: { readonly writing: string };
  /** IndieAuth's. */
  code: {
    readonly id: string;
    readonly writing: string;
    readonly clientId: string;
    readonly redirectUri: string;
    readonly scopes: readonly string[];
    readonly challenge: string;
  };
  /** The origin at which an app began to sign in. */
  issuer: { readonly origin: string };
  share: { readonly id: string; readonly path: string };
}

export type Signed<Kind extends keyof Claims> = Claims[Kind] & { readonly expiresAt: number };

/** Compares hashes, so that the time taken tells nothing of the secret, not even its length. */
export const isSameSecret = (given: string, secret: string): boolean =>
  timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", secret, "buffer"));

const signature = (secret: string, kind: string, payload: string): string =>
  createHmac("sha256", secret).update(`deckle 1 ${kind} ${payload}`).digest("base64url");

export function sign<Kind extends keyof Claims>(secret: string, kind: Kind, claims: Signed<Kind>): string {
  const payload = Buffer.from(JSON.stringify(claims)).toString("base64url");
  return `${payload}.${signature(secret, kind, payload)}`;
}

/** Undefined for a token that is absent, forged or expired, and for every token when there is no secret. */
export function verify<Kind extends keyof Claims>(
  secret: string | undefined,
  kind: Kind,
  token: string | undefined,
): Signed<Kind> | undefined {
  const payload = token?.split(".", 1)[0];
  if (!secret || !token || !payload) return undefined;
  if (!isSameSecret(token, `${payload}.${signature(secret, kind, payload)}`)) return undefined;
  const claims: Signed<Kind> = JSON.parse(Buffer.from(payload, "base64url").toString());
  return claims.expiresAt > Date.now() ? claims : undefined;
}
