/** What Cloudflare answers in the Worker's place: https://developers.cloudflare.com/workers/observability/errors/ */
const CAUSES: Readonly<Record<string, string>> = {
  1101: 'the Worker threw an error. Its log has the cause: run "npx wrangler tail NAME", and then this command again',
  1102:
    "the Worker went past its limit of CPU time or its 128 MB of memory. A request may use 10 ms of CPU on the Free " +
    'plan, and 30 s on Workers Paid. On Free, run "deckle deploy --plan free", which moves the long work to a Durable ' +
    'Object. If it is deployed so already, move the account to Workers Paid. "deckle doctor" tests the CPU limit',
  1027: "the account has used the Free plan's 100,000 requests for today. Wait until 00:00 UTC, or move to Workers Paid",
};

/** The code of Cloudflare's own error page, which is HTML for a browser and one line for other clients. */
export function cloudflareErrorOf(page: string): string | undefined {
  return /(?:^error code: |cf-error-code">\s*|>\s*Error\s+)(1\d{3})\b/.exec(page)?.[1];
}

/** The cause and the remedy, if Cloudflare stopped the request. */
export function explainRefusal(page: string, origin: string): string | undefined {
  const code = cloudflareErrorOf(page);
  const cause = code && CAUSES[code];
  return cause && `Cloudflare stopped the request to ${origin} with error ${code}: ${cause}`;
}
