import { hugoVariablesIn } from "../../config/variables.ts";
import type { ReleaseOptions } from "../../storage/types.ts";
import { CommandError } from "../command.ts";

export const SITE_FLAGS = {
  "base-url": { value: "URL", help: "Use this in place of the site's baseURL" },
  environment: { value: "NAME", help: "The configuration environment (default: production)" },
  "build-drafts": { help: "Publish drafts to everyone, as Hugo's -D does" },
  "build-future": { help: "Publish scheduled pages at once, as Hugo's -F does" },
  "build-expired": { help: "Publish expired pages, as Hugo's -E does" },
  minify: { help: "Minify pages and feeds, as Hugo's --minify does" },
} as const;

/** The variable that each switch stands for. A deploy from git takes those. */
export const SWITCHES = {
  "build-drafts": "HUGO_BUILDDRAFTS",
  "build-future": "HUGO_BUILDFUTURE",
  "build-expired": "HUGO_BUILDEXPIRED",
  minify: "HUGO_MINIFY_MINIFYOUTPUT",
} as const;

type Given = { "base-url"?: string; environment?: string } & { [Name in keyof typeof SWITCHES]?: boolean };

export function readSiteFlags(flags: Given, saved: object = {}): ReleaseOptions {
  const { "base-url": baseUrl, environment } = flags;
  if (baseUrl && !/^(https?:\/)?\//i.test(baseUrl)) {
    throw new CommandError(`--base-url needs a whole address, such as https://blog.example.com/, not "${baseUrl}"`);
  }
  const switched = Object.entries(SWITCHES).flatMap(([flag, name]) =>
    flags[flag as keyof Given] ? [[name, "true"]] : [],
  );
  return {
    baseUrl,
    environment,
    variables: hugoVariablesIn({ ...saved, ...process.env, ...Object.fromEntries(switched) }),
  };
}
