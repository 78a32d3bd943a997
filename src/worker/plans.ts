/** What Cloudflare allows on each plan, of the things that can be counted. */
export const PLANS = {
  free: {
    /** In one invocation: calls to R2 and KV. */
    storageCalls: 1000,
    /** In one invocation: requests to other hosts, and calls to the Cache API. */
    fetches: 50,
    cacheCalls: 50,
    daily: {
      requests: 100_000,
      objectRequests: 100_000,
      objectWrites: 100_000,
      kvReads: 100_000,
      kvWrites: 1000,
      kvDeletes: 1000,
      /** This is a month's allowance, and belongs to Images: Workers Paid does not lift it. */
      imageTransformations: 5000,
    },
  },
  paid: { storageCalls: 10_000, fetches: 10_000, cacheCalls: 1000, daily: { imageTransformations: 5000 } },
} as const;

export type Plan = keyof typeof PLANS;

export const isPlan = (name: string): name is Plan => Object.hasOwn(PLANS, name);

/** A Worker that was deployed without the setting needed the Paid plan. */
export const planOf = ({ DECKLE_PLAN }: { readonly DECKLE_PLAN?: string }): Plan =>
  DECKLE_PLAN?.toLowerCase() === "free" ? "free" : "paid";
