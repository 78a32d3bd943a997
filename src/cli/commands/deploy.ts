import { CommandError, defineCommand } from "../command.ts";
import { Account } from "../deploy/account.ts";
import { readPlan } from "../deploy/plan.ts";
import { hasOwnBaseUrl } from "../deploy/site-secrets.ts";
import { checkNames, DEPLOY_FLAGS, uploadWorker } from "../deploy/worker.ts";
import { Wrangler } from "../deploy/wrangler.ts";
import { readWranglerConfig } from "../package.ts";
import { findProfile, saveProfile } from "../remote/profile.ts";
import { readSecrets } from "../remote/secrets.ts";
import { printWarnings } from "../terminal.ts";

export const command = defineCommand({
  operands: [],
  flags: {
    ...DEPLOY_FLAGS,
    unset: { value: "NAMES", help: "Remove these secrets from the Worker, with commas between" },
    "dry-run": { help: "Check the bundle and upload nothing" },
  },
  example: "DECKLE_TOKEN=$(cat token.txt) deckle deploy --name my-blog --domain blog.example.com",
  async run(_, flags) {
    const kept = findProfile();
    const name = flags.name ?? kept?.name ?? String(readWranglerConfig().name);
    const profile = kept?.name === name ? kept : undefined;
    const { domain, unset: removed = "" } = flags;
    checkNames(name, domain);
    const [plan, unset] = [readPlan("--plan", flags.plan), removed.split(",").filter(Boolean)];
    if (domain && profile && hasOwnBaseUrl(profile) && domain !== profile.domain) {
      throw new CommandError(
        `this site's links lead to ${profile.variables.DECKLE_BASE_URL}. Run "deckle setup --domain ${domain}", which moves them too`,
      );
    }
    const all = { ...profile?.variables, ...(await readSecrets()), ...(plan && { DECKLE_PLAN: plan }) };
    const secrets = Object.fromEntries(Object.entries(all).filter(([name]) => !unset.includes(name)));

    using wrangler = new Wrangler();
    const account = flags["dry-run"] ? undefined : await Account.signIn(wrangler, profile?.account);
    const existing = await account?.secretsOf(name);
    if (!secrets.DECKLE_TOKEN && !existing?.includes("DECKLE_TOKEN")) {
      printWarnings([
        {
          message:
            'DECKLE_TOKEN is not set, so publishing is off. Make one with "openssl rand -hex 24", or run "deckle setup"',
        },
      ]);
    }
    const url = await uploadWorker(wrangler, { name, secrets, account, exists: existing !== undefined });
    if (!account) return;
    for (const secret of unset.filter((one) => existing?.includes(one)))
      await account.setSecret(name, secret, undefined);
    if (profile) saveProfile({ ...profile, variables: secrets });
    if (domain) {
      await account.attachDomain(name, domain, flags["replace-dns"] ?? false);
      if (url && !secrets.DECKLE_EDITOR_URL && !existing?.includes("DECKLE_EDITOR_URL"))
        await account.setSecret(name, "DECKLE_EDITOR_URL", url);
      if (profile) saveProfile({ ...profile, variables: secrets, domain });
    }
    const others = existing?.filter((one) => !(one in secrets) && !unset.includes(one)) ?? [];
    if (others.length > 0)
      console.log(`The Worker keeps its other secrets: ${others.join(", ")}. Remove one with --unset.`);
    console.log(profile ? "Deployed." : `Deployed. Now run "deckle publish --url ${url ?? "ADDRESS"}".`);
  },
});
