import { createInterface } from "node:readline/promises";
import { domainToASCII } from "node:url";
import { CommandError } from "../command.ts";
import type { Wrangler } from "./wrangler.ts";

interface User {
  readonly accounts?: { readonly id: string; readonly name: string }[];
}

type Credentials = { readonly token?: string; readonly key?: string; readonly email?: string };

interface Answer<T> {
  readonly success: boolean;
  readonly result: T;
  readonly errors?: { readonly code: number; readonly message: string }[];
}

const WORKER_NOT_FOUND = 10007;
const R2_IS_OFF = 10042;
const PAGE_SIZE = 100;

async function chooseAccount({ accounts = [] }: User): Promise<string> {
  const [only, ...others] = accounts;
  if (only && others.length === 0) return only.id;
  const list = accounts.map(({ id, name }, at) => `  ${at + 1}. ${name} (${id})`).join("\n");
  if (!process.stdin.isTTY || !only)
    throw new CommandError(`set CLOUDFLARE_ACCOUNT_ID to the account to use:\n${list}`);
  using prompt = createInterface({ input: process.stdin, output: process.stderr });
  const chosen = accounts[Number(await prompt.question(`${list}\nWhich account? `)) - 1];
  if (!chosen) throw new CommandError("that is not one of the accounts' numbers");
  return chosen.id;
}

/** What wrangler has no command for, asked of Cloudflare's API with wrangler's own sign-in. */
export class Account {
  readonly id: string;
  readonly #headers: Record<string, string>;

  private constructor(id: string, { token, key = "", email = "" }: Credentials) {
    this.id = id;
    this.#headers = token ? { authorization: `Bearer ${token}` } : { "x-auth-key": key, "x-auth-email": email };
  }

  static async signIn(wrangler: Wrangler, known?: string): Promise<Account> {
    const credentials = async () => (await wrangler.ask<Credentials>(["auth", "token", "--json"])).answer;
    let found = await credentials();
    if (!found && process.stdin.isTTY) {
      await wrangler.run(["login"], "wrangler did not sign in; its message is above");
      found = await credentials();
    }
    if (!found)
      throw new CommandError('wrangler is not signed in. Run "npx wrangler login", or set CLOUDFLARE_API_TOKEN');
    const id =
      process.env.CLOUDFLARE_ACCOUNT_ID ||
      known ||
      (await chooseAccount((await wrangler.ask<User>(["whoami", "--json"])).answer ?? {}));
    return new Account(id, found);
  }

  async #ask<T>(path: string, method = "GET", body?: object): Promise<Answer<T>> {
    // Wrangler reads the same variable.
    const base = process.env.CLOUDFLARE_API_BASE_URL || "https://api.cloudflare.com/client/v4";
    const headers = { ...this.#headers, "content-type": "application/json" };
    try {
      return (await (
        await fetch(`${base}/accounts/${this.id}${path}`, { method, headers, body: JSON.stringify(body) })
      ).json()) as Answer<T>;
    } catch (cause) {
      throw new CommandError("Cloudflare's API cannot be reached. Check the connection, and run this again", { cause });
    }
  }

  #resultOf<T>({ success, result, errors = [] }: Answer<T>, action: string, advice = ""): T {
    if (success) return result;
    throw new CommandError(
      `Cloudflare refused to ${action}: ${errors.map(({ message, code }) => `${message} (${code})`).join("; ")}${advice}`,
    );
  }

  /** The names of a Worker's secrets, or undefined if there is no such Worker. */
  async secretsOf(worker: string): Promise<string[] | undefined> {
    const answer = await this.#ask<{ name: string }[]>(`/workers/scripts/${worker}/secrets`);
    if (answer.errors?.some(({ code }) => code === WORKER_NOT_FOUND)) return undefined;
    return this.#resultOf(answer, `list the secrets of ${worker}`).map(({ name }) => name);
  }

  async setSecret(worker: string, name: string, text: string | undefined): Promise<void> {
    const path = `/workers/scripts/${worker}/secrets`;
    const answer = text
      ? this.#ask(path, "PUT", { name, text, type: "secret_text" })
      : this.#ask(`${path}/${name}`, "DELETE");
    this.#resultOf(await answer, `change the secret ${name}`);
  }

  /** Before anything is made, since a new account has R2 off. */
  async checkHasR2(): Promise<void> {
    if (!(await this.#ask("/r2/buckets")).errors?.some(({ code }) => code === R2_IS_OFF)) return;
    const where = `https://dash.cloudflare.com/${this.id}/r2/overview`;
    throw new CommandError(
      `R2 is not turned on for this account. Turn it on at ${where}, which is free up to 10 GB, and run this again`,
    );
  }

  async namespaceTitled(title: string): Promise<string | undefined> {
    for (let page = 1; ; page++) {
      const answer = await this.#ask<{ id: string; title: string }[]>(
        `/storage/kv/namespaces?per_page=${PAGE_SIZE}&page=${page}`,
      );
      const namespaces = this.#resultOf(answer, "list KV namespaces");
      const found = namespaces.find((namespace) => namespace.title === title);
      if (found || namespaces.length < PAGE_SIZE) return found?.id;
    }
  }

  async domainsOf(worker: string): Promise<string[]> {
    const query = `service=${worker}&environment=production&per_page=${PAGE_SIZE}`;
    const answer = await this.#ask<{ hostname: string }[]>(`/workers/domains/records?${query}`);
    return this.#resultOf(answer, `list the domains of ${worker}`).map(({ hostname }) => hostname);
  }

  /** Without a terminal, wrangler would take the name from whatever has it. */
  async attachDomain(worker: string, domain: string, mayReplace: boolean): Promise<void> {
    const attached = await this.domainsOf(worker);
    if (attached.includes(domainToASCII(domain))) return;
    const answer = await this.#ask(`/workers/scripts/${worker}/domains/records`, "PUT", {
      // The list replaces the Worker's domains, so it names those that it has too.
      origins: [...attached, domainToASCII(domain)].map((hostname) => ({ hostname })),
      override_scope: true,
      override_existing_origin: mayReplace,
      override_existing_dns_record: mayReplace,
    });
    const advice = mayReplace ? "" : ". If it leads to your old site now, give --replace-dns to take it over";
    this.#resultOf(answer, `serve on ${domain}`, advice);
  }
}
