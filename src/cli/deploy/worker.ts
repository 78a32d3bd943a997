import { CommandError } from "../command.ts";
import { packagePath, readWranglerConfig } from "../package.ts";
import type { Account } from "./account.ts";
import type { Wrangler } from "./wrangler.ts";

export const DEPLOY_FLAGS = {
  name: { value: "NAME", help: "The Worker's name; each site needs its own" },
  domain: { value: "HOST", help: "Also serve on this domain of your Cloudflare account" },
  "replace-dns": { help: "Take the domain over, though it has a DNS record or another Worker" },
  plan: { value: "PLAN", help: "free or paid: the account's Workers plan. free works on both" },
} as const;

export function checkNames(name: string, domain: string | undefined): void {
  if (!/^[a-z\d_][a-z\d_-]{0,62}$/.test(name))
    throw new CommandError(`"${name}" cannot be a Worker's name. Use small letters, digits and hyphens`);
  if (domain && !/^[\p{L}\d-]+(\.[\p{L}\d-]+)+$/u.test(domain))
    throw new CommandError(`--domain takes a host such as blog.example.com, not "${domain}"`);
}

export interface Deployment {
  readonly name: string;
  readonly secrets: Readonly<Record<string, string>>;
  /** Absent for a dry run. */
  readonly account?: Account | undefined;
  /** Whether the account has this Worker already. */
  readonly exists: boolean;
}

/**
 * A Worker that exists keeps the storage that it has. A new one is given any that an earlier attempt, or a Worker that
 * was deleted, left under its name: wrangler would try to make the namespace again, and fail.
 */
async function storageFor({ name, account, exists }: Deployment) {
  if (!account || exists) return {};
  await account.checkHasR2();
  const stem = name.replaceAll("_", "-");
  return {
    r2_buckets: [{ binding: "BUCKET", bucket_name: `${stem}-bucket` }],
    kv_namespaces: [{ binding: "KV", id: await account.namespaceTitled(`${name}-kv`) }],
  };
}

/** Gives the Worker's own address, which stays on beside any domain. */
export async function uploadWorker(wrangler: Wrangler, deployment: Deployment): Promise<string | undefined> {
  const { name, secrets, account } = deployment;
  const defaults = readWranglerConfig();
  const own = {
    name,
    main: packagePath(String(defaults.main)),
    account_id: account?.id,
    workers_dev: true,
    preview_urls: false,
  };
  const config = wrangler.write("wrangler.json", { ...defaults, ...own, ...(await storageFor(deployment)) });
  const withSecrets =
    Object.keys(secrets).length > 0 ? ["--secrets-file", wrangler.write("secrets.json", secrets)] : [];
  const args = ["deploy", "--config", config, ...withSecrets, ...(account ? [] : ["--dry-run"])];
  const records = await wrangler.run(
    args,
    "wrangler did not deploy the Worker; its message is above. It is safe to run this again",
  );
  const targets = records.flatMap(({ type, targets }) => (type === "deploy" && Array.isArray(targets) ? targets : []));
  return targets.map(String).find((target) => /^https:\/\/\S+\.workers\.dev$/.test(target));
}
