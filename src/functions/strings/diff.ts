import type { Need, Needs } from "../../passes/needs.ts";

const library: Need<typeof import("diff").structuredPatch> = {
  key: "functions:diff",
  load: async () => (await import("diff")).structuredPatch,
  weigh: () => 0,
};

/** The search takes time by the square of this. */
const mostChangedLines = 5000;

const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;

/** A unified diff, or "" for equal texts. */
export function diff(oldName: string, old: string, newName: string, next: string, needs: Needs): string {
  if (old === next) return "";
  const patch = needs.require(library)(oldName, newName, old, next, "", "", {
    context: 3,
    maxEditLength: mostChangedLines,
  });
  if (!patch) throw new Error(`the texts differ in more than ${mostChangedLines} lines; compare smaller parts`);
  const hunks = patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
  return [`diff ${oldName} ${newName}`, `--- ${oldName}`, `+++ ${newName}`, ...hunks, ""].join("\n");
}
