import { createHmac } from "node:crypto";
import { type Bucket, StorageError } from "../storage/bucket.ts";
import { randomHex } from "../storage/ids.ts";
import { decodeRecord, encodeRecord, type Versioned } from "../storage/records.ts";
import type { Store } from "../storage/store.ts";
import { WriteError } from "./error.ts";

export const SCOPES = ["create", "update", "delete", "media", "draft"] as const;
export type Scope = (typeof SCOPES)[number];

export interface AppToken {
  readonly id: string;
  readonly name: string;
  readonly scopes: readonly Scope[];
  readonly createdAt: number;
}

interface Tokens extends Versioned {
  /** The token itself is not kept. Its hash is keyed by DECKLE_TOKEN, so changing that ends them all. */
  readonly tokens: readonly (AppToken & { readonly hash: string })[];
}

const KEY = "write/v1/tokens";
const MOST_TOKENS = 100;
const ATTEMPTS = 10;

const hashOf = (secret: string, token: string): string =>
  createHmac("sha256", secret).update(`deckle 1 app ${token}`).digest("hex");
export const isScope = (name: string): name is Scope => SCOPES.some((scope) => scope === name);

async function read(bucket: Bucket) {
  const stored = await bucket.get(KEY);
  return { tokens: stored ? decodeRecord<Tokens>(stored.bytes, KEY).tokens : [], etag: stored?.etag };
}

async function change(bucket: Bucket, make: (tokens: Tokens["tokens"]) => Tokens["tokens"]): Promise<void> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const { tokens, etag } = await read(bucket);
    if (await bucket.swap(KEY, encodeRecord<Tokens>({ version: 1, tokens: make(tokens) }), etag)) return;
  }
  throw new StorageError("Too many tokens are being changed at once. Try again");
}

export async function createToken(
  bucket: Bucket,
  secret: string,
  about: Omit<AppToken, "id">,
): Promise<AppToken & { token: string }> {
  if (!/^[^\p{C}]{1,200}$/u.test(about.name))
    throw new WriteError("a token's name must have 1 to 200 printable characters");
  const [id, token] = [randomHex(4), `deckle_${randomHex(24)}`];
  await change(bucket, (tokens) => {
    if (tokens.length >= MOST_TOKENS)
      throw new WriteError(`there are ${MOST_TOKENS} tokens already. Revoke one with "deckle token --revoke"`);
    return [...tokens, { ...about, id, hash: hashOf(secret, token) }];
  });
  return { ...about, id, token };
}

export const listTokens = async (bucket: Bucket): Promise<AppToken[]> =>
  (await read(bucket)).tokens.map(({ hash: _, ...token }) => token);

export async function findToken(bucket: Bucket, secret: string, token: string): Promise<AppToken | undefined> {
  return (await read(bucket)).tokens.find(({ hash }) => hash === hashOf(secret, token));
}

/** Ends the token with an id, or all that have a name. */
export async function revokeTokens(bucket: Bucket, which: string): Promise<void> {
  await change(bucket, (tokens) => {
    const kept = tokens.filter(({ id, name }) => id !== which && name !== which);
    if (kept.length === tokens.length)
      throw new WriteError(`no token has the name or id "${which}". See "deckle token --list"`);
    return kept;
  });
}

/** Gives what a cookie must hold in order to write. */
export async function turnWritingOn({ bucket, pointer }: Store): Promise<string> {
  const moved = await pointer.move(bucket, (before) =>
    before.writing ? undefined : { ...before, writing: randomHex(8) },
  );
  return moved.writing as string;
}

/** Ends every token, and every sign-in's right to write. */
export async function turnWritingOff({ bucket, pointer }: Store): Promise<void> {
  await bucket.delete([KEY]);
  await pointer.move(bucket, (before) => (before.writing ? { ...before, writing: undefined } : undefined));
}
