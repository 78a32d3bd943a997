import { History, historyNeed } from "../git/history.ts";
import { TreeFiles } from "../passes/tree-files.ts";
import { runPasses } from "../render/request-context.ts";
import { HISTORY_FILE } from "../storage/reserved-paths.ts";
import type { Tree } from "../storage/types.ts";
import type { Compilation } from "./compilation.ts";

export function historyIn({ caches, context }: Compilation, tree: Tree): Promise<{ id?: string; history: History }> {
  return runPasses(caches, context, (needs) => {
    const entry = new TreeFiles(tree, needs).get(HISTORY_FILE);
    return { id: entry?.id, history: entry ? needs.require(historyNeed(entry)) : new History() };
  });
}

/** The pages that have other dates than in the previous release, whether or not their files have changed. */
export async function redatedFiles(
  compilation: Compilation,
  id: string | undefined,
  earlierId: string | undefined,
): Promise<Set<string>> {
  const { tree, previous } = compilation.request;
  if (id === earlierId || !previous) return new Set();
  const [now, before] = await Promise.all([historyIn(compilation, tree), historyIn(compilation, previous.tree)]);
  return now.history.differences(before.history);
}
