import { randomBytes } from "node:crypto";
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError, defineCommand, table } from "../command.ts";
import { Account } from "../deploy/account.ts";
import { findRemote, webhookPage } from "../deploy/git-remote.ts";
import { readPlan } from "../deploy/plan.ts";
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

const newSecret = (): string => randomBytes(24).toString("hex");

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

/** Links must lead to where the site is served, and many sites leave their baseURL to CI. */
async function baseUrlFor(folder: string, served: string): Promise<string | undefined> {
  const { baseURL, isMultihost } = await withConfig(folder, ({ project }) => project.defaultSite);
  if (isMultihost || URL.parse(baseURL)?.origin === new URL(served).origin) return undefined;
  const message = `the site's baseURL is ${baseURL}, but it is served at ${served}, so that is used in its place. To serve it on a domain of yours, run this again with --domain`;
  printWarnings([{ message }]);
  return `${new URL(served).origin}/`;
}

function printNextSteps({ folder, url, variables }: Profile, served: string): void {
  console.log(`\nThe site is live at ${served}`);
  console.log(`Its secrets are kept in ${profileFile(folder)}, so commands in this folder need no flags.`);
  const { DECKLE_GIT_URL: repository, DECKLE_WEBHOOK_SECRET: secret = "" } = variables;
  if (!repository) {
    console.log('It has no git remote, so run "deckle publish" after each change.');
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
      const [name, domain] = [flags.name ?? kept?.name ?? nameFor(folder), flags.domain ?? kept?.domain];
      checkNames(name, domain);
      const plan = readPlan("--plan", flags.plan);
      // A fault in the settings is better met before anything is made.
      await withConfig(folder, () => undefined);
      const git =
        flags["no-git"] || (kept?.variables.DECKLE_GIT_URL ?? process.env.DECKLE_GIT_URL)
          ? undefined
          : findRemote(folder);
      const defaults = {
        DECKLE_TOKEN: newSecret(),
        DECKLE_WEBHOOK_SECRET: newSecret(),
        DECKLE_PLAN: "free",
        ...git?.variables,
      };
      const variables: Record<string, string> = {
        ...defaults,
        ...kept?.variables,
        ...(await readSecrets()),
        ...(plan && { DECKLE_PLAN: plan }),
      };

      using wrangler = new Wrangler();
      const account = await Account.signIn(wrangler, kept?.account);
      const existing = await account.secretsOf(name);
      if (existing && !kept && !process.env.DECKLE_TOKEN) {
        throw new CommandError(
          `the account has a Worker named ${name} already. Give another --name or, if it is this site's, set DECKLE_TOKEN to its token`,
        );
      }
      // A Worker that is taken over keeps the webhook that it has.
      if (!kept && existing?.includes("DECKLE_WEBHOOK_SECRET") && !process.env.DECKLE_WEBHOOK_SECRET)
        delete variables.DECKLE_WEBHOOK_SECRET;
      // The secrets are kept before the Worker has them, so that no failure can lose them.
      let profile = saveProfile({ ...kept, version: 1, folder, name, account: account.id, variables });
      const own = await uploadWorker(wrangler, { name, secrets: variables, account, exists: existing !== undefined });
      const url = flags.url ?? kept?.url ?? own;
      if (!url)
        throw new CommandError(
          "wrangler gave no workers.dev address. Choose a subdomain in Cloudflare's dashboard, or give --url",
        );
      profile = saveProfile({ ...profile, url: new URL(url).origin });
      if (domain) await account.attachDomain(name, domain, flags["replace-dns"] ?? false);

      const served = domain ? `https://${domain}/` : `${profile.url}/`;
      const baseUrl = process.env.DECKLE_BASE_URL || (await baseUrlFor(folder, served));
      for (const [secret, value] of Object.entries({
        DECKLE_BASE_URL: baseUrl,
        DECKLE_EDITOR_URL: domain && profile.url,
      })) {
        if (variables[secret] !== value) await account.setSecret(name, secret, value);
        if (value) variables[secret] = value;
        else delete variables[secret];
      }
      profile = saveProfile({ ...profile, domain, variables });

      const remote = { url, token: variables.DECKLE_TOKEN as string };
      await waitFor(remote);
      const { warnings, hidden } = await publishFolder(
        remote,
        folder,
        readSiteFlags({ "base-url": baseUrl }, variables),
      );
      const ahead = git?.isAhead
        ? [
            {
              message:
                "this folder has changes that are not pushed. Push them, or the next deploy from git undoes them",
            },
          ]
        : [];
      printWarnings([...warnings, ...ahead]);
      printHidden(hidden);
      printNextSteps(profile, served);
      console.log("");
      await examine(remote, flags.url ? url : served);
    }),
});
