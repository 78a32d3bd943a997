import { randomBytes } from "node:crypto";
import type { Profile } from "../remote/profile.ts";
import { printWarnings } from "../terminal.ts";
import type { FoundRemote } from "./git-remote.ts";

type Secrets = Readonly<Record<string, string>>;

const newSecret = (): string => randomBytes(24).toString("hex");

/** What setup supplies where the user gave nothing. A Worker that exists keeps its plan, webhook and repository. */
export function firstSecrets(known: Secrets, existing: string[] | undefined, git: FoundRemote | undefined): Secrets {
  const has = (name: string) => name in known || existing?.includes(name);
  return {
    DECKLE_TOKEN: newSecret(),
    ...(!has("DECKLE_WEBHOOK_SECRET") && { DECKLE_WEBHOOK_SECRET: newSecret() }),
    ...(!existing && { DECKLE_PLAN: "free" }),
    ...(!has("DECKLE_GIT_URL") && git?.variables),
  };
}

/** Whether the kept base URL is one that setup chose, and so should follow the site to another address. */
export function hasOwnBaseUrl({ url, domain, variables }: Profile): boolean {
  return [`${url}/`, `https://${domain}/`].includes(variables.DECKLE_BASE_URL ?? "");
}

/** Links must lead to where the site is served, and many sites leave their baseURL to CI. */
export function baseUrlFor(
  { baseURL, isMultihost }: { readonly baseURL: string; readonly isMultihost: boolean },
  served: string,
  profile: Profile,
): string | undefined {
  const { DECKLE_BASE_URL: kept } = profile.variables;
  if (kept && !hasOwnBaseUrl(profile)) return kept;
  if (isMultihost || URL.parse(baseURL)?.origin === new URL(served).origin) return undefined;
  const message = `the site's baseURL is ${baseURL || "not set"}, but it is served at ${served}, so that is used in its place. To serve it on a domain of yours, run this again with --domain`;
  printWarnings([{ message }]);
  return served;
}
