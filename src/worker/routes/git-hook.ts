import { Buffer } from "node:buffer";
import { createHmac } from "node:crypto";
import { isSameSecret } from "../auth/signing.ts";
import { plainText } from "../http/reply.ts";

/** GitHub's own limit. */
const MAX_PAYLOAD_BYTES = 25 << 20;
const GITLAB_KEY_PREFIX = "whsec_";

async function sign(request: Request, key: string | Buffer, prefix = ""): Promise<Buffer | undefined> {
  const hmac = createHmac("sha256", key).update(prefix);
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > MAX_PAYLOAD_BYTES) return undefined;
    hmac.update(chunk);
  }
  return hmac.digest();
}

async function isAuthentic(request: Request, secret: string): Promise<boolean> {
  const header = (name: string): string | null => request.headers.get(name);
  // Forgejo and Gitea send GitHub's header too.
  const hex = header("x-forgejo-signature") ?? header("x-gitea-signature") ?? header("x-hub-signature-256");
  if (hex !== null) {
    const expected = await sign(request, secret);
    return expected !== undefined && isSameSecret(hex.replace(/^sha256=/, ""), expected.toString("hex"));
  }
  const token = header("x-gitlab-token");
  if (token !== null && isSameSecret(token, secret)) return true;

  // GitLab's signing tokens follow the Standard Webhooks specification.
  const signatures = header("webhook-signature")?.split(" ");
  if (!signatures) return false;
  const key = secret.startsWith(GITLAB_KEY_PREFIX)
    ? Buffer.from(secret.slice(GITLAB_KEY_PREFIX.length), "base64")
    : secret;
  const expected = await sign(request, key, `${header("webhook-id")}.${header("webhook-timestamp")}.`);
  return expected !== undefined && signatures.some((given) => isSameSecret(given, `v1,${expected.toString("base64")}`));
}

/**
 * Answers a push webhook, and calls `startSync` if it is authentic. The payload is never parsed: a webhook only says
 * that the configured remote is worth a look, so a replayed one does no harm.
 */
export async function answerGitHook(
  request: Request,
  env: { DECKLE_WEBHOOK_SECRET?: string | undefined; DECKLE_GIT_URL?: string | undefined },
  startSync: () => void,
): Promise<Response> {
  const secret = env.DECKLE_WEBHOOK_SECRET;
  if (!secret || !(await isAuthentic(request, secret))) {
    return plainText(401, "The signature does not match. Give the webhook the Worker's DECKLE_WEBHOOK_SECRET.");
  }
  if (!env.DECKLE_GIT_URL)
    return plainText(409, "There is no repository to deploy from. Set the Worker's DECKLE_GIT_URL.");
  startSync();
  return plainText(202, "Accepted.");
}
