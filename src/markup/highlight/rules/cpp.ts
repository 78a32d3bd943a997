import syntax from "refractor/cpp";
import { patternsOf } from "../prism.ts";
import { assign, language, type Rule, words } from "../rule.ts";
import { C_LITERALS, cSteps } from "./c.ts";

/** The name in `static int *name(…)`. Only plain words may stand between it and the last statement or comment. */
function declaredName(statement: string): RegExpExecArray | undefined {
  for (const { 0: run, index } of statement.matchAll(/[\w\s*&]+/g)) {
    if (statement[index + run.length] !== "(") continue;
    const from = index === 0 ? 0 : run.indexOf("\v");
    const names = [...run.matchAll(/\w+/g)].filter((name) => name.index >= from);
    const name = names.at(-1);
    if (from < 0 || !name || names.length < 2 || run[name.index - 1] === "&") continue;
    if (!/^[A-Za-z_]\w*\s*$/.test(run.slice(name.index))) continue;
    name.index += index;
    return name;
  }
  return undefined;
}

/** Hugo names a function only where it is declared, and not inside another. */
const declaredFunctions: Rule = (stretch) => {
  let depth = 0;
  for (const { 1: statement = "", 2: end, index } of stretch.text.matchAll(/([^;{}]*)([;{}]?)/g)) {
    if (depth > 0) depth += Number(end === "{") - Number(end === "}");
    else if ((end === "{" || end === ";") && statement.includes(")")) {
      const name = declaredName(statement);
      if (!name) continue;
      assign(stretch, index + name.index, index + name.index + name[0].length, "nf");
      depth = Number(end === "{");
    }
  }
};

export const cpp = language({
  ...C_LITERALS,
  rest: [
    ...cSteps(patternsOf(syntax)("keyword")),
    words({ n: "compl import module" }),
    [/\b(?:u?int\d+|w?char\d*)_t\b/, "kt"],
    [/\b(class|struct|enum(?: class)?)\s+(\w+)\s*(:)?/, "k", "nc", "o"],
    [/\[\[[a-z_]+\]\]/, "na"],
    declaredFunctions,
  ],
});
