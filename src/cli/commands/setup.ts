import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError, defineCommand, table } from "../command.ts";
import { Account } from "../deploy/account.ts";
import { findRemote, webhookPage } from "../deploy/git-remote.ts";
import { readPlan } from "../deploy/plan.ts";
import { baseUrlFor, firstSecrets } from "../deploy/site-secrets.ts";
import { checkNames, DEPLOY_FLAGS, uploadWorker } from "../deploy/worker.ts";
import { Wrangler } from "../deploy/wrangler.ts";
import { withConfig } from "../local/config.ts";
import { readSiteFlags } from "../local/flags.ts";
import { checkIsSite } from "../local/folder.ts";
import { call, type Remote } from "../remote/client.ts";
import { examine } from "../remote/doctor.ts";
import { findProfile, type Profile, profileFile, saveProfile } from "../remote/profile.ts";
import { publishFolder } from "../remote/publish-client.ts";
import { readSecrets } from "../remote/secrets.ts";
import { inSite, Progress, printHidden, printWarnings } from "../terminal.ts";

/** A new workers.dev name, and a new secret, take a while to reach every place. */
const LONGEST_START = 120_000;
const NOT_PUSHED = "this folder has changes that are not pushed. Push them, or the next deploy from git undoes them";

function nameFor(folder: string): string {
  return (
    basename(folder)
      .normalize("NFKD")
      .toLowerCase()
      .replace(/[^a-z\d]+/g, "-")
      .slice(0, 40)
      .replace(/^-|-$/g, "") || "blog"
  );
}

function readAddress(flag: string): string {
  if (URL.parse(flag)?.protocol.startsWith("http")) return new URL(flag).origin;
  throw new CommandError(`"${flag}" is not an address. Give one such as https://blog.example.com`);
}

async function waitFor(remote: Remote): Promise<void> {
  using progress = new Progress();
  for (const deadline = Date.now() + LONGEST_START; ; await sleep(1000)) {
    const failure = await call(remote, "GET", "/releases").then(
      () => undefined,
      (error: unknown) => error,
    );
    if (!failure) return;
    if (!(failure instanceof CommandError) || Date.now() > deadline) throw failure;
    progress.show(`Waiting for ${remote.url}`);
  }
}

function printNextSteps({ folder, url, variables }: Profile, served: string): void {
  console.log(`\nThe site is live at ${served}`);
  console.log(`Its secrets are kept in ${profileFile(folder)}, so commands in this folder need no flags.`);
  const { DECKLE_GIT_URL: repository, DECKLE_WEBHOOK_SECRET: secret = "the one that the Worker has" } = variables;
  if (!repository) {
    console.log('No git remote was set up, so run "deckle publish" after each change.');
    return;
  }
  console.log(
    `A push goes live within a minute. To have it go live at once, add a webhook at ${webhookPage(repository) ?? "your git host"}:`,
  );
  console.log(
    table([
      ["URL", `${url}/_deckle/hooks/git`],
      ["Secret", secret],
      ["Events", "push"],
    ]),
  );
}

/** Gives the Worker and the profile these secrets. One without a value is removed. */
async function changeSecrets(account: Account, profile: Profile, changes: Record<string, string | undefined>) {
  const variables = { ...profile.variables };
  for (const [secret, value] of Object.entries(changes)) {
    if (variables[secret] !== value) await account.setSecret(profile.name, secret, value);
    if (value) variables[secret] = value;
    else delete variables[secret];
  }
  return saveProfile({ ...profile, variables });
}

export const command = defineCommand({
  operands: ["[DIR]"],
  flags: {
    ...DEPLOY_FLAGS,
    url: { value: "URL", help: "Where the Worker is reached, if not at its workers.dev address" },
    "no-git": { help: "Do not follow the folder's git remote" },
  },
  example: "deckle setup --domain blog.example.com",
  run: ([given = "."], flags) =>
    inSite(given, async () => {
      checkIsSite(given);
      const folder = realpathSync(given);
      const above = findProfile(folder);
      const kept = above?.folder === folder && (flags.name ?? above.name) === above.name ? above : undefined;
      const name = flags.name ?? kept?.name ?? nameFor(folder);
      checkNames(name, flags.domain);
      const plan = readPlan("--plan", flags.plan);
      const chosenUrl = flags.url && readAddress(flags.url);
      // A fault in the settings is better met before anything is made.
      const site = await withConfig(folder, ({ project }) => project.defaultSite);
      const fromShell = await readSecrets();
      const ignoresGit = flags["no-git"] || (kept?.ignoresGit && !fromShell.DECKLE_GIT_URL);
      const git = ignoresGit ? undefined : findRemote(folder);

      using wrangler = new Wrangler();
      const account = await Account.signIn(wrangler, kept?.account);
      const existing = await account.secretsOf(name);
      if (existing && !kept && !fromShell.DECKLE_TOKEN) {
        throw new CommandError(
          `the account has a Worker named ${name} already. Give another --name or, if it is this site's, set DECKLE_TOKEN to its token`,
        );
      }
      const { domain: asked, "replace-dns": mayReplace } = flags;
      // A name that is taken is refused here, before the upload.
      if (existing && asked && !mayReplace) await account.attachDomain(name, asked, false);
      const known = { ...kept?.variables, ...fromShell, ...(plan && { DECKLE_PLAN: plan }) };
      const variables: Record<string, string> = { ...firstSecrets(known, existing, git), ...known };
      // The secrets are kept before the Worker has them, so that no failure can lose them.
      let profile = saveProfile({ ...kept, version: 1, folder, name, account: account.id, ignoresGit, variables });
      const own = await uploadWorker(wrangler, { name, secrets: variables, account, exists: existing !== undefined });
      const url = chosenUrl || kept?.url || own;
      if (!url)
        throw new CommandError(
          "wrangler gave no workers.dev address. Choose a subdomain in Cloudflare's dashboard, or give --url",
        );
      profile = saveProfile({ ...profile, url });

      if (!existing && asked && !mayReplace) await account.attachDomain(name, asked, false);
      const attached = await account.domainsOf(name);
      const likeliest = [kept?.domain, URL.parse(site.baseURL)?.hostname].find((host) => attached.includes(host ?? ""));
      const domain = asked ?? likeliest ?? attached[0];
      const served = domain ? `https://${domain}/` : `${url}/`;
      const baseUrl = fromShell.DECKLE_BASE_URL ?? baseUrlFor(site, served, profile);
      profile = await changeSecrets(
        account,
        { ...profile, domain },
        {
          DECKLE_BASE_URL: baseUrl,
          DECKLE_EDITOR_URL: variables.DECKLE_EDITOR_URL ?? (domain && url),
          ...(ignoresGit && { DECKLE_GIT_URL: undefined }),
        },
      );

      const remote = { url, token: variables.DECKLE_TOKEN as string };
      await waitFor(remote);
      const options = readSiteFlags({ "base-url": baseUrl }, variables);
      const { warnings, hidden } = await publishFolder(remote, folder, options);
      // The old site keeps its readers until the new one is there for them.
      if (asked && mayReplace) await account.attachDomain(name, asked, true);
      printWarnings([...warnings, ...(git?.isAhead ? [{ message: NOT_PUSHED }] : [])]);
      printHidden(hidden);
      printNextSteps(profile, served);
      console.log("");
      await examine(remote, flags.url ? url : served);
    }),
});
