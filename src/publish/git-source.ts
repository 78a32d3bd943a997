import { createHash } from "node:crypto";
import type { CompileOptions } from "../compile/types.ts";
import { hugoVariablesIn } from "../config/variables.ts";
import { locate, parseOrigin } from "../git/addresses.ts";
import { Remote } from "../git/remote.ts";
import { getOrMake } from "../support/memo.ts";

export interface GitSource {
  readonly url: string;
  readonly branch: string;
  readonly token?: string | undefined;
  readonly rewrite?: string | undefined;
  /** The site's folder in the repository, or "". */
  readonly dir: string;
  /** Whether other branches get previews. */
  readonly previews: boolean;
  readonly options: CompileOptions;
}

type GitVariable = "GIT_URL" | "GIT_BRANCH" | "GIT_TOKEN" | "GIT_REWRITE" | "GIT_DIR" | "GIT_PREVIEWS" | "BASE_URL";
export type GitVariables = { readonly [Name in GitVariable as `DECKLE_${Name}`]?: string | undefined };

/** Undefined if deploying by git is not set up. */
export function gitSourceOf(env: GitVariables): GitSource | undefined {
  if (!env.DECKLE_GIT_URL) return undefined;
  return {
    url: env.DECKLE_GIT_URL,
    branch: env.DECKLE_GIT_BRANCH || "main",
    token: env.DECKLE_GIT_TOKEN,
    rewrite: env.DECKLE_GIT_REWRITE,
    dir: env.DECKLE_GIT_DIR ?? "",
    previews: !/^(false|off|no|0)$/i.test(env.DECKLE_GIT_PREVIEWS ?? ""),
    options: { baseUrl: env.DECKLE_BASE_URL || undefined, variables: hugoVariablesIn(env) },
  };
}

export const previewOf = (source: GitSource, branch: string): string | undefined =>
  branch === source.branch ? undefined : branch;

/** The same commit is deployed again if the settings that shape its release have changed. */
export function revisionOf(source: GitSource, branch: string, commit: string): string {
  const { baseUrl, variables } = source.options;
  const settings = JSON.stringify([source.dir, baseUrl, previewOf(source, branch), ...(variables ? [variables] : [])]);
  return `${commit}+${createHash("sha256").update(settings).digest("hex").slice(0, 8)}`;
}

/** Gives the site's own repository, or a submodule's by its address. Each is asked for its features once. */
export type Connect = (address?: string) => Remote;

export function connector({ url: own, token, rewrite }: GitSource): Connect {
  const remotes = new Map<string, Remote>();
  const access = { DECKLE_GIT_URL: own, DECKLE_GIT_TOKEN: token, DECKLE_GIT_REWRITE: rewrite };
  return (address) => {
    const { url, credentials } = address ? locate(address, access) : parseOrigin(own, token);
    return getOrMake(remotes, url, () => new Remote(url, credentials));
  };
}
