import { CommandError } from "../command.ts";

export const SITE_FLAGS = {
  "base-url": { value: "URL", help: "Use this in place of the site's baseURL" },
  environment: { value: "NAME", help: "The configuration environment (default: production)" },
} as const;

export function readSiteFlags({ "base-url": baseUrl, environment }: { "base-url"?: string; environment?: string }) {
  if (!baseUrl || /^(https?:\/)?\//i.test(baseUrl)) return { baseUrl, environment };
  throw new CommandError(`--base-url needs a whole address, such as https://blog.example.com/, not "${baseUrl}"`);
}
